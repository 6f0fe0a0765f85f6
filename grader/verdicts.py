"""What a step's answer can be found to be."""

from enum import StrEnum

from grader.reading import Status


class Verdict(StrEnum):
    CORRECT = "correct"
    FOLLOW_THROUGH = "follow_through"
    WRONG = "wrong"
    WRONG_UNIT = "wrong_unit"
    MISSING_UNIT = "missing_unit"
    UNREADABLE = "unreadable"
    BLANK = "blank"
    # Questions only: some of the credit, and an essay that waits for the teacher.
    PARTIAL = "partial"
    PENDING = "pending"


# An answer that is not read as a quantity has its verdict before it is compared with anything.
VERDICTS_OF_FORM = {
    Status.BARE_NUMBER: Verdict.MISSING_UNIT,
    Status.OTHER_DIMENSION: Verdict.WRONG_UNIT,
    Status.UNREADABLE: Verdict.UNREADABLE,
    Status.BLANK: Verdict.BLANK,
}
