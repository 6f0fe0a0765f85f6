"""Marking picked options."""

from grader.questions.mark import Entered, Finding, earned, joined
from question_bank.fields import SOLE_FIELD, field_name
from question_bank.kinds.base import Variant
from question_bank.kinds.choice import Multiple, OneOf


def mark_one_of(body: OneOf, variant: Variant, entered: Entered) -> Finding:
    option = body.shown(variant)[int(entered.fields[SOLE_FIELD]) - 1]
    return earned(option.credit, option.feedback)


def mark_multiple(body: Multiple, variant: Variant, entered: Entered) -> Finding:
    """The right options share +1 and the wrong ones −1, so to tick everything earns nothing."""
    shown = body.shown(variant)
    ticked = [option for n, option in enumerate(shown) if field_name(n) in entered.fields]
    all_right = sum(option.credit for option in shown if body.is_right(option))
    wrong = [option for option in shown if not body.is_right(option)]
    costs = {option: -option.credit or 1 / len(wrong) for option in wrong}
    # An author's own costs may be harsher than that, but never milder in all.
    all_wrong = min(1.0, sum(costs[option] for option in wrong))
    share = sum(option.credit / all_right if body.is_right(option) else -costs[option] / all_wrong for option in ticked)
    return earned(share, joined(option.feedback for option in ticked))
