"""The `resprocessing` of a QTI 1.2 item, as rules."""

from collections.abc import Iterator
from dataclasses import replace
from xml.etree.ElementTree import Element

from question_bank.formats.bodies import number
from question_bank.formats.qti.rules import RIGHT_FEEDBACK, Key, Rule, containing, range_key
from question_bank.formats.xml_tree import value_of


def read_rules(item: Element) -> list[Rule]:
    conditions = list(item.iter("respcondition"))
    rules = [
        Rule(
            tuple(_keys(condition)),
            sum(map(_score, condition.iter("setvar"))),
            tuple(link.get("linkrefid", "") for link in condition.iter("displayfeedback")),
        )
        for condition in conditions
    ]
    if any(rule.keys and rule.score > 0 for rule in rules):
        return rules
    # Blackboard often sets no score, nor Respondus for a question worth nothing: then only the feedback tells.
    return [
        replace(rule, score=1)
        if any(map(RIGHT_FEEDBACK.fullmatch, (condition.get("title", ""), *rule.links)))
        else rule
        for rule, condition in zip(rules, conditions, strict=True)
    ]


def _score(setvar: Element) -> float:
    if "incorrect" in setvar.get("varname", "").lower():  # Respondus and D2L count the wrong answers too
        return 0
    amount = 100 if value_of(setvar).endswith(".max") else number(value_of(setvar), 0)
    return {"set": amount, "add": amount, "subtract": -amount}.get(setvar.get("action", "set").lower(), 0)


def _keys(condition: Element) -> Iterator[Key]:
    tests = [test for part in condition.iterfind("conditionvar") for test in _affirmed(part) if value_of(test)]
    lows = [test for test in tests if test.tag in ("vargte", "vargt")]
    highs = [test for test in tests if test.tag in ("varlte", "varlt")]
    ranges = [(_response(a), number(value_of(a)), number(value_of(b))) for a, b in zip(lows, highs, strict=False)]
    yield from (range_key(*ends) for ends in ranges)
    for test in sorted(tests, key=lambda test: number(test.get("index", ""), 0)):
        response, value = _response(test), value_of(test)
        if test.tag == "varsubset":
            yield from (Key(response, part.strip()) for part in value.split(","))
        elif test.tag in ("varequal", "varsubstring") and not any(
            name == response and low <= number(value, low) <= high for name, low, high in ranges
        ):
            case_sensitive = test.get("case", "").lower() in ("yes", "yescase")
            key = Key(response, value, case_sensitive=case_sensitive)
            yield containing(key) if test.tag == "varsubstring" else key


def _response(test: Element) -> str:
    return test.get("respident", "")


def _affirmed(parent: Element) -> Iterator[Element]:
    for child in parent:
        if child.tag in ("and", "or"):
            yield from _affirmed(child)
        elif child.tag != "not":
            yield child
