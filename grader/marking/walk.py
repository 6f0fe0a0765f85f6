"""The state of one walk through a paper.

Two accounts are kept. In `own`, every value is the student's. In `clean`, each wrong value, and all that came of
it, is what it would have been without the slip. They differ only for the names in `sources`.
"""

from dataclasses import dataclass, field, replace
from enum import Enum, auto

from grader.marking.expecting import Held
from grader.marking.paper import Paper
from grader.marking.spans import Span, World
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
    assumed_too_far: Step | None = None


@dataclass(slots=True)
class Walk:
    """`blamed` steps are wrong though within the tolerance; `dropped` ones, if wrong, were not carried on.

    `idle` ones are wrong, but moved nothing past the tolerance. With the benefit of the doubt, whatever rounding could
    explain is right, even if a slip explains it better.
    """

    paper: Paper
    clean: World
    own: World
    sources: dict[str, frozenset[str]]
    findings: dict[str, Finding]
    blamed: frozenset[str] = NO_NAMES
    dropped: frozenset[str] = NO_NAMES
    idle: frozenset[str] = NO_NAMES
    gives_benefit_of_doubt: bool = False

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


def start(paper: Paper, blamed: frozenset[str] = NO_NAMES, dropped: frozenset[str] = NO_NAMES) -> Walk:
    givens = {name: paper.reference[name] for name in paper.problem.givens}
    walk = Walk(paper, World(givens), World(givens.copy()), {}, {}, blamed, dropped)
    for name, (value, is_wrong, others) in paper.own_givens.items():
        walk.hold(name, (value, others), (givens[name], ()), frozenset([name] if is_wrong else []))
    return walk
