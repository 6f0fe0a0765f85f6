"""Marking an order by its pairs of items, so that one misplaced item does not cost everything."""

from itertools import combinations

from grader.questions.mark import Entered, Finding, earned
from question_bank.kinds.base import Variant
from question_bank.kinds.ordering import Ordering


def mark_ordering(body: Ordering, variant: Variant, entered: Entered) -> Finding:
    """Pairs in order count for, and all others against: a guess has half of them in order."""
    key = body.right_answers(variant, entered.lang)
    pairs = list(combinations(sorted(key, key=lambda name: int(key[name])), 2))
    places = {name: int(place) for name, place in entered.fields.items()}
    in_order = sum(first in places and second in places and places[first] < places[second] for first, second in pairs)
    return earned(2 * in_order / len(pairs) - 1)
