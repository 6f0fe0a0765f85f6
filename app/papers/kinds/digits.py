"""How many digits a paper asks for."""

import math

from app.assignments.contents import shown_problem
from app.assignments.models import Entry
from grader.tolerance import EXACT_DIGITS
from problems.precision import ASKED_DIGITS, RELATIVE
from problems.presentation.answer_forms import has_usual_digits


def asked_digits(entry: Entry) -> int:
    """So many that rounding takes no more than half of the problem's tightest tolerance."""
    steps = filter(has_usual_digits, shown_problem(entry).steps.values())
    tolerances = (entry.tolerance, *(step.tolerance for step in steps))
    tightest = min(filter(None, tolerances), default=RELATIVE)
    return min(max(ASKED_DIGITS, 1 + math.ceil(-math.log10(tightest))), EXACT_DIGITS)
