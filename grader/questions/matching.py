"""Marking matched pairs: each earns an equal share."""

from grader.questions.mark import Entered, Finding, earned
from question_bank.kinds.base import Variant
from question_bank.kinds.matching import Matching


def mark_matching(body: Matching, variant: Variant, entered: Entered) -> Finding:
    key = body.right_answers(variant, entered.lang)
    return earned(sum(entered.fields.get(name) == value for name, value in key.items()) / len(key))
