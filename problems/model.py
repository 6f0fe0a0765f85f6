"""A loaded problem: givens, and a graph of named steps."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from problems.errors import FormatError
from problems.formulas.formula import Formula
from problems.formulas.scope import Scope
from problems.spellings import Extra
from problems.tables import Table
from problems.text import Text
from problems.units import EXACT_KINDS, Unit
from problems.values.directions import Direction
from problems.values.kind import ValueKind


@dataclass(frozen=True, slots=True, eq=False)
class Quantity:
    """What givens and steps share. `value_kind` says what it holds: an SI number, an option id, a vector…"""

    name: str
    label: Text
    symbol: Text
    unit: Unit
    options: Mapping[str, Text]
    table: Table | None
    hidden: bool
    note: Text
    value_kind: ValueKind
    direction: Direction | None  # what the two signs of a number are called
    significant_digits: int | None  # that the answer must be given to

    @property
    def is_exact(self) -> bool:
        return bool(self.options) or (self.unit.kind in EXACT_KINDS and not self.value_kind.is_compound)


@dataclass(frozen=True, slots=True)
class Range:
    """Drawn as a multiple of `step` in the declared unit, or else rounded to the given's digits."""

    low: Formula
    high: Formula
    step: float | None


@dataclass(frozen=True, slots=True)
class OneOf:
    values: tuple[Any, ...]


@dataclass(frozen=True, slots=True, eq=False)
class Given(Quantity):
    """`draw` says how a random variant gets it; with None it comes from the problem's `draw_from`.

    A hidden given only helps to draw others: it is no part of a variant.
    """

    draw: Range | OneOf | Formula | None
    digits: int
    where: Formula | None  # narrows the draw, and a student's choice
    choice: bool
    allowed: Formula | None  # for a choice whose limits depend on steps
    least: float  # the limits of physical sense
    most: float

    @property
    def fixed(self) -> Any:
        """The one value that it can have, or else None."""
        return self.draw.values[0] if isinstance(self.draw, OneOf) and len(self.draw.values) == 1 else None


@dataclass(frozen=True, slots=True)
class Assumption:
    """A step that earlier ones use: people assume it, and repeat until the result is `within` (SI) of that."""

    start: Formula
    within: float


@dataclass(frozen=True, slots=True)
class KnownPath:
    """A wrong way to a step that the author foresees: a misprint in the manual, or a usual slip."""

    mistake: str
    formula: Formula
    feedback: Text


@dataclass(frozen=True, slots=True, eq=False)
class Step(Quantity):
    formula: Formula
    also: tuple[Formula, ...]  # other right ways to the same value
    accept: Formula | None  # holds for every right value of the step's own name
    known_paths: tuple[KnownPath, ...]
    only_if: Formula | None
    assumption: Assumption | None
    tolerance: float | None
    absolute_tolerance: float | None  # SI
    hint: Text
    formula_given: bool  # a student cannot derive it, so every paper shows it
    weight: float = 1.0  # its share of the score, against the other steps that are asked
    ask_formula: bool = False  # the student gives the formula as well as the number


@dataclass(frozen=True, slots=True)
class Block:
    """Steps computed together: a lone step, or a loop that repeats until its `assumed` steps settle."""

    steps: tuple[Step, ...]
    assumed: tuple[Step, ...]


@dataclass(frozen=True, slots=True)
class Condition:
    text: str
    formula: Formula
    message: Text


@dataclass(frozen=True, slots=True)
class Figure:
    """An SVG template. `parts` holds the formulas of its `{=…}` gaps."""

    svg: str
    alt: Text
    words: Mapping[str, Text]
    parts: Mapping[str, Formula]


@dataclass(frozen=True, slots=True)
class Axis:
    label: Text
    unit: Unit


@dataclass(frozen=True, slots=True)
class Curve:
    """`y` of the plot's variable from `low` to `high`."""

    label: Text
    low: Formula
    high: Formula
    y: Formula


@dataclass(frozen=True, slots=True)
class Line:
    """Points joined by straight lines; a single point is drawn as a marker."""

    label: Text
    points: tuple[tuple[Formula, Formula], ...]


@dataclass(frozen=True, slots=True)
class Plot:
    title: Text
    variable: str
    x: Axis
    y: Axis
    curves: tuple[Curve, ...]
    lines: tuple[Line, ...]


@dataclass(frozen=True, slots=True)
class DrawFrom:
    project: str
    stage: str


@dataclass(frozen=True, slots=True, eq=False)
class Problem:
    """`steps` and `blocks` are in the order of computing; `drawn` holds every given, hidden too, in drawing order."""

    id: str
    title: Text
    topic: Text
    origin: Text
    statement: Text
    notes: tuple[Text, ...]
    caveats: tuple[Text, ...]
    givens: Mapping[str, Given]
    drawn: tuple[Given, ...]
    draw_from: DrawFrom | None
    steps: Mapping[str, Step]
    blocks: tuple[Block, ...]
    require: tuple[Condition, ...]
    keep: tuple[Condition, ...]
    clearance: float
    tables: tuple[Table, ...]
    figure: Figure | None
    plots: tuple[Plot, ...]
    spellings: Extra
    scope: Scope
    format: int = 1  # a rule that would change how an older file loads or marks holds from a later version on
    warnings: tuple[FormatError, ...] = ()  # about what loads, but is hardly what the author meant

    @property
    def results(self) -> tuple[str, ...]:
        return tuple(name for name, step in self.steps.items() if not step.hidden)

    @property
    def choices(self) -> tuple[str, ...]:
        return tuple(name for name, given in self.givens.items() if given.choice)

    def quantity(self, name: str) -> Given | Step:
        return self.steps.get(name) or self.givens[name]
