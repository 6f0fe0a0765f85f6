"""A written answer earns nothing until the teacher marks it."""

from grader.questions.mark import Entered, Finding
from grader.verdicts import Verdict
from question_bank.kinds.base import Variant
from question_bank.kinds.written import Written


def mark_written(body: Written, variant: Variant, entered: Entered) -> Finding:
    return Finding(Verdict.PENDING)
