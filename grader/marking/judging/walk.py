"""The state of one walk through a paper.

Two accounts are kept. In `own`, every value is the student's. In `clean`, each wrong value, and all that came of
it, is what it would have been without the slip. They differ only for the names in `sources`.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from typing import NamedTuple

from grader.answers.holding import Held
from grader.answers.spans import Span
from grader.marking.paper import Paper
from grader.marking.spans import World
from grader.mistakes import Slip
from problems.model import Step

NO_NAMES: frozenset[str] = frozenset()


class Standing(Enum):
    RIGHT = auto()
    FOLLOWS = auto()
    WRONG = auto()
    EMPTY = auto()
    SPARED = auto()  # empty, and by the student's own values there was nothing to find
    ABSENT = auto()  # does not apply to the variant


@dataclass(slots=True)
class Finding:
    """`sources` are the wrong values that the step's inputs came from. A wrong step keeps what it was judged on."""

    standing: Standing
    sources: frozenset[str] = NO_NAMES
    is_unexplained: bool = False  # within the tolerance, yet further off than rounding explains
    has_drifted: bool = False  # right, though not within the tolerance of the reference
    worked: list[Span] = field(default_factory=list)  # what a right number is a rounding of
    expected: list[Span] = field(default_factory=list)
    world: World | None = None
    is_junk: bool = False
    slip: Slip | None = None  # known from the walk itself, with no need of a diagnosis


class Diagnosis(NamedTuple):
    """`is_sure` unless a slip of another kind gives the same number, or the number has too few digits to tell.

    `unseen_at` is the hidden or blank step where the slip was made, if not in the answered one.
    """

    slip: Slip
    is_sure: bool = True
    unseen_at: str | None = None

    @classmethod
    def among(cls, slips: Sequence[Slip]) -> "Diagnosis | None":
        return cls(slips[0], len({slip.mistake for slip in slips}) == 1) if slips else None


class Supposed(NamedTuple):
    """What an explanation takes to have happened, to see how the paper then reads."""

    blamed: frozenset[str] = NO_NAMES  # wrong, though within the tolerance
    dropped: frozenset[str] = NO_NAMES  # if wrong, not carried on
    instead: Mapping[str, Step] = {}  # another way that the student took to a step after a slip
    is_kind: bool = False  # whatever rounding could explain is right, even if a slip explains it better

    def blaming(self, name: str) -> "Supposed":
        return self._replace(blamed=self.blamed | {name})

    def dropping(self, *names: str) -> "Supposed":
        return self._replace(dropped=self.dropped.union(names))


@dataclass(slots=True)
class Walk:
    paper: Paper
    clean: World
    own: World
    sources: dict[str, frozenset[str]]
    findings: dict[str, Finding]
    supposed: Supposed
    # What explaining adds afterwards:
    idle: frozenset[str] = NO_NAMES  # wrong, but moved nothing past the tolerance
    diagnoses: dict[str, Diagnosis] = field(default_factory=dict)
    charged_at: dict[str, str] = field(default_factory=dict)  # a wrong step, and the earlier one that pays for it
    misread: str | None = None  # a given; with a second one, a classmate's answers would pass
    is_guesswork: bool = False

    @property
    def slips(self) -> set[str]:
        """The wrong steps that nothing supposed, and no earlier step, accounts for."""
        return set(self.standing(Standing.WRONG)) - self.supposed.blamed - self.charged_at.keys()

    def charging_once(self, names: list[str], diagnosis: Diagnosis) -> "Walk":
        """The first of these wrong steps pays for all. It keeps its own diagnosis, if it has one."""
        diagnoses = self.diagnoses | {names[0]: self.diagnoses.get(names[0], diagnosis)}
        charged_at = self.charged_at | dict.fromkeys(names[1:], names[0])
        return replace(self, charged_at=charged_at, diagnoses=diagnoses)

    def mistake(self, name: str) -> str | None:
        return self.diagnoses[name].slip.mistake if name in self.diagnoses else None

    def world_of(self, name: str) -> World:
        return self.findings[name].world or self.own

    def copy(self) -> "Walk":
        clean, own = self.clean.copy(), self.own.copy()
        return replace(self, clean=clean, own=own, sources=self.sources.copy(), findings=self.findings.copy())

    def hold(self, name: str, own: Held, clean: Held | None = None, sources: frozenset[str] = NO_NAMES) -> None:
        self.own.hold(name, *own)
        if clean and sources:
            self.clean.hold(name, *clean)
            self.sources[name] = sources
        else:
            self.clean.values[name], self.clean.others[name] = own[0], self.own.others[name]
            self.sources.pop(name, None)

    def sources_of(self, names: frozenset[str]) -> frozenset[str]:
        if not self.sources:
            return NO_NAMES
        return NO_NAMES.union(*[self.sources[name] for name in names if name in self.sources])

    def standing(self, standing: Standing) -> list[str]:
        return [name for name, finding in self.findings.items() if finding.standing is standing]

    def slips_behind(self, name: str) -> set[str]:
        """The wrong values that a step follows from. A loop's assumed value leads on to its own sources."""
        seen: set[str] = set()
        waiting = set(self.findings[name].sources)
        while waiting:
            seen.add(source := waiting.pop())
            if not self._is_slip(source):
                waiting |= self.findings[source].sources - seen
        slips = set(filter(self._is_slip, seen))
        return slips - self.idle or slips

    def _is_slip(self, name: str) -> bool:
        return name not in self.findings or self.findings[name].standing is Standing.WRONG
