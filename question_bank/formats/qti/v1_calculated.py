"""The formula questions of Canvas and Blackboard."""

import re
from urllib.parse import unquote
from xml.etree.ElementTree import Element

from problems.source import Source
from question_bank.formats.bodies import no_key, number
from question_bank.formats.calculated.formulas import FUNCTIONS, translate
from question_bank.formats.calculated.problem import EXACT, Calculation, Sample, decimal_step
from question_bank.formats.drafts import Data, Draft
from question_bank.formats.xml_tree import parse_xml, value_of

_FUNCTIONS = {**FUNCTIONS, ("log", 1): "lg({0})"}  # in Moodle it is the natural one
_SIGNS = {"plus": "+", "minus": "-", "times": "*", "divide": "/", "power": "^"}


def read_calculated(draft: Draft, stem: str, calculated: Element) -> Source:
    calculation = Calculation(draft)
    sets = list(calculated.iter("var_set"))
    rows = [{var.get("name", ""): number(value_of(var)) for var in one.iter("var")} for one in sets]
    for variable in calculated.iterfind("vars/var"):
        name, step = variable.get("name", ""), decimal_step(number(variable.get("scale", ""), 0))
        low, high = sorted(number(value_of(variable, end)) for end in ("min", "max"))
        calculation.add_range(name, low, high, step, [row[name] for row in rows if name in row])
    names = calculation.names
    draft.stem(re.sub(r"[\[`](\w+)[]`]", lambda gap: f"{{{names[gap[1]]}}}" if gap[1] in names else gap[0], stem))
    samples = [
        Sample({ours: row[name] for name, ours in names.items()}, number(value_of(one, "answer")))
        for row, one in zip(rows, sets, strict=True)
        if row.keys() >= names.keys() and value_of(one, "answer")
    ]
    return calculation.source({"formula": _formula(calculated, names)} | _tolerance(calculated), samples)


def _formula(calculated: Element, names: dict[str, str]) -> str:
    """A line may define a name for later ones, and the last line is the answer."""
    known, formula = dict(names), ""
    for text in filter(None, map(value_of, calculated.iter("formula"))):
        if unquote(text).startswith("<"):
            text = _from_content_mathml(parse_xml(unquote(text)))
        name, _, text = text.rpartition("=")
        formula = translate(re.sub(r"[][]", "", text), known, _FUNCTIONS)
        known[name.strip()] = f"({formula})"
    if not formula:
        raise no_key()
    return formula


def _from_content_mathml(node: Element) -> str:
    parts = [_from_content_mathml(child) for child in node]
    if node.tag != "apply" or not parts:
        return "".join(parts) or value_of(node) or node.tag
    head, *operands = parts
    if head in _SIGNS:
        return f"({_SIGNS[head].join(operands)})" if len(operands) > 1 else f"({_SIGNS[head]}{''.join(operands)})"
    return f"{'sqrt' if head == 'root' else head}({', '.join(operands)})"


def _tolerance(calculated: Element) -> Data:
    """The key there is rounded to so many places, so both it and the exact value must pass."""
    places = next((one.get("decimal_places") for one in calculated.iter("formulas")), None)
    rounding = decimal_step(number(places or value_of(calculated, "answer_scale"), 0)) / 2
    margin = next(calculated.iter("answer_tolerance"), Element("none"))
    amount = abs(number(value_of(margin).rstrip("%"), 0))
    if value_of(margin).endswith("%") or "percent" in margin.get("type", "") + margin.get("margin_type", ""):
        return {"tolerance": amount / 100 or EXACT, "absolute_tolerance": rounding}
    return {"tolerance": EXACT, "absolute_tolerance": amount + rounding}
