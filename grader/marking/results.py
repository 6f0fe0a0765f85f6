"""What marking gives back."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from grader.verdicts import Verdict
from problems.text import Text


class Carried(NamedTuple):
    """The value that a student goes on with: an SI number or an option id.

    `is_wrong` also holds for one rightly computed from a wrong value. `others` are what the student may be holding
    instead, such as digits carried but not typed.
    """

    value: Any
    is_wrong: bool = False
    others: tuple[Any, ...] = ()


@dataclass(frozen=True, slots=True)
class StepMark:
    verdict: Verdict
    credit: float
    mistake: str | None
    feedback: Text
    read_as: str | None


@dataclass(frozen=True, slots=True)
class ProblemMark:
    """`steps` holds the choices that were typed, then the asked steps that apply.

    A choice earns nothing, and one with a credit of 0 costs a step. `carried` holds every given and step, hidden too.
    """

    score: float
    steps: dict[str, StepMark]
    carried: Mapping[str, Carried]
