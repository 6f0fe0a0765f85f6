from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from typing import Any, ClassVar, NamedTuple

from markupsafe import Markup

from app.assignments.models import Entry
from app.papers.facts.answers import Typed
from app.papers.facts.models import Mark, Part
from grader.reading import Preview
from problems.text import Lang
from question_bank.fields import MAX_ANSWER_LENGTH

Variant = dict[str, Any]
# One part's answers, by the names that its content gives its fields.
Answers = Mapping[str, Typed]


class Key(NamedTuple):
    """What a part is marked against: a version of its content, and the teacher's tolerance."""

    digest: str
    tolerance: float | None

    @classmethod
    def of(cls, entry: Entry) -> "Key":
        return cls(entry.key_digest, entry.tolerance)


class Kind(ABC):
    """The phases of a part of a paper: draw, show, read, mark, explain."""

    # Included with `sheet` (a `Sheet`), and with `marked` (a `MarkedPart`).
    paper_template: ClassVar[str]
    result_template: ClassVar[str]

    @abstractmethod
    def draw(self, entry: Entry, count: int, seed: str, taken: Sequence[Variant]) -> tuple[list[Variant], int | None]:
        """Variants unlike each other and `taken`; and, only if there are too few distinct ones, how many."""

    def complete(self, entry: Entry, variant: Variant, seed: str) -> Variant:
        """Add what must be fixed at publishing, whether the variant was drawn or is the manual's."""
        return variant

    @abstractmethod
    def fields(self, part: Part) -> dict[str, list[str]]:
        """Each step's field names."""

    def max_length(self, part: Part, name: str) -> int:
        """The most characters that are stored for a field."""
        return MAX_ANSWER_LENGTH

    @abstractmethod
    def view(self, part: Part, lang: Lang) -> Any:
        """What the student is shown. It holds no key."""

    def reading(self, part: Part, name: str, text: str, lang: Lang) -> Preview | None:
        """How a field's text is read, where it is a quantity."""
        return None

    @abstractmethod
    def typed(self, part: Part, step: str, answers: Answers) -> str:
        """A step's whole answer as one text; empty if there is none."""

    def in_words(self, part: Part, answers: Answers, lang: Lang) -> dict[str, str]:
        """Each step's answer in plain text, for people."""
        return {step: self.typed(part, step, answers) for step in self.fields(part)}

    @abstractmethod
    def hints(self, part: Part, answers: Answers, lang: Lang) -> dict[str, list[Markup]]:
        """Each step's hints, the mildest first."""

    @abstractmethod
    def mark(self, part: Part, answers: Answers, reveal: bool, key: Key | None = None) -> list[Mark]:
        """New marks for the steps, in order, by the entry's key unless another is given.

        Only with `reveal` may their feedback give the key away.
        """

    @abstractmethod
    def meaning(self, part: Part, step: str, answers: Answers) -> str:
        """A text that is the same for every way to type this answer."""

    @abstractmethod
    def carried_over(self, part: Part, is_seen: bool) -> Variant:
        """The part's variant for its entry's present text. If the student has seen it, every option keeps its place."""

    @abstractmethod
    def solution(self, part: Part, answers: Answers, lang: Lang) -> Any:
        """The key and how it is reached."""

    def columns(self, entry: Entry, lang: Lang) -> dict[str, tuple[Markup, Markup]]:
        """The symbol and label of each step, for a table of students by steps; none for a single step."""
        return {}

    def labels(self, entry: Entry, lang: Lang) -> dict[str, str]:
        """What a teacher calls each marked step, in plain text; none for a single step."""
        return {}
