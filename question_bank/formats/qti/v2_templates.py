"""A QTI 2 item whose numbers are drawn at random and whose one answer is computed from them."""

from collections.abc import Sequence
from xml.etree.ElementTree import Element

from problems.errors import InputError
from problems.source import Source
from question_bank.formats.bodies import no_key, number
from question_bank.formats.calculated.formulas import FUNCTIONS, translate
from question_bank.formats.calculated.problem import EXACT, Calculation
from question_bank.formats.drafts import Data, Draft
from question_bank.formats.qti.v2_scoring import Scoring
from question_bank.formats.xml_tree import value_of

_FUNCTIONS = {**FUNCTIONS, ("log", 1): "lg({0})"}
_SIGNS = {"sum": "+", "subtract": "-", "product": "*", "divide": "/", "power": "^", "integerModulus": "%"}


def read_template(draft: Draft, scoring: Scoring, inputs: Sequence[Element]) -> Source:
    if [node.tag for node in inputs] != ["textEntryInteraction"]:
        raise _beyond("templateProcessing")
    calculation, formulas = Calculation(draft), {}
    for rule in scoring.item.iterfind("templateProcessing/*"):
        name = rule.get("identifier", "")
        if rule.tag not in ("setTemplateValue", "setCorrectResponse") or not len(rule):
            raise _beyond(rule.tag)
        if draw := _draw(rule[0]):
            formulas[name] = calculation.add_given(name, draw)
        else:
            formulas[name] = f"({translate(_expression(rule[0]), formulas, _FUNCTIONS)})"
    draft.text = draft.text.removesuffix("_____")
    for name in (node.get("identifier", "") for node in scoring.item.iterfind("itemBody//printedVariable")):
        if name in formulas and name not in calculation.names:
            calculation.add_given(name, {"formula": formulas[name], "digits": 6})
        draft.text = draft.text.replace(f"{{{name}}}", f"{{{calculation.names.get(name, name)}}}")
    test = scoring.item.find("responseProcessing//equal")
    compared = [] if test is None else [node.get("identifier", "") for node in test.iter("variable")]
    key = next((name for name in (inputs[0].get("responseIdentifier"), *compared) if name in formulas), None)
    if key is None:
        raise no_key()
    return calculation.source({"formula": formulas[key]} | _tolerance(test), ())


def _draw(node: Element) -> Data:
    if node.tag == "random" and (values := [number(value_of(one)) for one in node.iter("baseValue")]):
        return {"values": values}
    if node.tag not in ("randomInteger", "randomFloat"):
        return {}
    low, high, step = (number(node.get(key, usual)) for key, usual in (("min", "0"), ("max", ""), ("step", "1")))
    if node.tag == "randomFloat":
        return {"from": low, "to": high}
    # Our steps count from zero, and theirs from the minimum.
    if step > 1 and low % step:
        return {"values": list(range(int(low), int(high) + 1, int(step))[:1000])}
    return {"from": low, "to": high, "step": step}


def _expression(node: Element) -> str:
    parts = [_expression(child) for child in node]
    if node.tag in _SIGNS or node.tag == "integerToFloat":
        return f"({_SIGNS.get(node.tag, '').join(parts)})"
    if node.tag in ("baseValue", "variable", "mathConstant"):
        return f"({value_of(node) or node.get('identifier') or node.get('name')})"
    if node.tag == "integerDivide":
        return f"floor({'/'.join(parts)})"
    if node.tag == "roundTo" and node.get("roundingMode") == "decimalPlaces":
        return f"round({''.join(parts)}, {node.get('figures')})"
    return f"{node.get('name', node.tag)}({', '.join(parts)})"


def _tolerance(test: Element | None) -> Data:
    if test is None:
        return {}
    amount = max((number(part, 0) for part in test.get("tolerance", "").split()), default=0)
    if test.get("toleranceMode") == "absolute":
        return {"tolerance": EXACT, "absolute_tolerance": amount}
    return {"tolerance": amount / 100 or EXACT}


def _beyond(part: str) -> InputError:
    return InputError(
        f"its random values need more than ranges and one numeric answer ({part})",
        f"его случайные значения не сводятся к диапазонам и одному числовому ответу ({part})",
    )
