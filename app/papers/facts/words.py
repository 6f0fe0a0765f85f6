"""The words that the tables of papers store. None may ever change."""

from enum import StrEnum


class EndedBy(StrEnum):
    STUDENT = "student"
    TIME = "time"
    TEACHER = "teacher"


class RulingKind(StrEnum):
    # The step earns this credit, whatever the grader says.
    OVERRIDE = "override"
    # The step, or the part, earns at least this credit.
    FLOOR = "floor"
    # The text was corrected while the student worked, so the key that `about` names counts too.
    EARLIER_KEY = "earlier_key"


class ExtensionKind(StrEnum):
    # These add `minutes` to the time limit, the due date and the close.
    MINUTES = "minutes"
    REOPENING = "reopening"
    # The student has until `until`, in place of the group's dates.
    WINDOW = "window"
    # Work stopped at `until`, whatever extra time had been given by then.
    CUT_OFF = "cut_off"


class Decision(StrEnum):
    """The teacher's word on a flag for copying."""

    CLEARED = "cleared"
    WITHHELD = "withheld"


class Basis(StrEnum):
    """What decides a step's credit."""

    GRADER = "grader"
    OVERRIDE = "override"
    FLOOR = "floor"
    # The student checked a right answer, and a faulty key called it wrong.
    MISLED = "misled"
    # Follow-through on a flagged part, before and after the teacher's word.
    HELD = "held"
    WITHHELD = "withheld"


class Queue(StrEnum):
    APPEALS = "appeals"
    WRITTEN = "written"
    FLAGGED = "flagged"
