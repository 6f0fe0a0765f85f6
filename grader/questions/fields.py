"""Marking field by field, as for matched pairs: each field that agrees with the key earns an equal share."""

from grader.questions.mark import Entered, Finding, earned
from question_bank.kinds.base import Body, Variant


def mark_fields(body: Body, variant: Variant, entered: Entered) -> Finding:
    key, fields = body.right_answers(variant, entered.lang), body.fields(variant, entered.lang)
    return earned(sum(entered.fields.get(field.name) == key.get(field.name) for field in fields) / len(fields))
