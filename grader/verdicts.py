"""What a step's answer can be found to be."""

from enum import StrEnum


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
