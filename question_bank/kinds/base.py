"""The phases that every kind of question has here. `generators` adds drawing, and `grader` adds marking."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Self

from problems.fields import Fields
from problems.text import Lang, Text
from question_bank.fields import Field

Variant = Mapping[str, Any]
Answers = dict[str, str]


@dataclass(frozen=True, slots=True)
class Deck:
    """Texts of which each student gets `show`, shuffled. A variant lists them by their places here."""

    texts: Sequence[Text]
    show: int


class Body(ABC):
    """What is particular to a question's kind: its options and its key."""

    @property
    def hint(self) -> Text:
        """How to answer."""
        return Text()

    @property
    def decks(self) -> Mapping[str, Deck]:
        """What differs between students, by its name in a variant."""
        return {}

    @classmethod
    @abstractmethod
    def read(cls, keys: Fields) -> Self: ...

    @abstractmethod
    def fields(self, variant: Variant, lang: Lang) -> list[Field]: ...

    @abstractmethod
    def right_answers(self, variant: Variant, lang: Lang) -> Answers:
        """What a student enters to earn everything."""

    @abstractmethod
    def wrong_answers(self, variant: Variant, lang: Lang) -> Answers:
        """Something that a student may enter and earn less."""

    def wording(self, text: Text, variant: Variant, lang: Lang) -> str:
        return text[lang]
