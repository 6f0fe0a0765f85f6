"""Options of which one, or several, are right. A variant's `options` lists those shown, by their place in the file."""

from abc import abstractmethod
from dataclasses import dataclass, field
from typing import Self

from problems.errors import FormatError
from problems.fields import Fields
from problems.text import LANGUAGES, Lang, Text
from question_bank.fields import SOLE_FIELD, TICKED, Field, field_name, numbered, offer_value
from question_bank.keys import count, entry_keys, fault, flag, listed, number, own_text, text
from question_bank.kinds.base import Answers, Body, Deck, Variant


@dataclass(frozen=True, slots=True)
class Option:
    text: Text
    credit: float = 0.0
    feedback: Text = field(default_factory=Text)
    last: bool = False


class OneOf(Body):
    """A kind that is answered by picking one option."""

    @abstractmethod
    def shown(self, variant: Variant) -> list[Option]: ...

    def fields(self, variant: Variant, lang: Lang) -> list[Field]:
        return [Field(SOLE_FIELD, "radio", offers=numbered(option.text[lang] for option in self.shown(variant)))]

    def right_answers(self, variant: Variant, lang: Lang) -> Answers:
        credits = [option.credit for option in self.shown(variant)]
        return {SOLE_FIELD: offer_value(credits.index(max(credits)))}

    def wrong_answers(self, variant: Variant, lang: Lang) -> Answers:
        credits = [option.credit for option in self.shown(variant)]
        return {SOLE_FIELD: offer_value(credits.index(min(credits)))} if min(credits) < 1 else {}


@dataclass(frozen=True)
class Pool(Body):
    """Options from which each variant draws `show`, or all when that is None."""

    options: tuple[Option, ...]
    show: int | None
    shuffle: bool

    @staticmethod
    def is_right(option: Option) -> bool:
        return option.credit == 1

    @property
    def decks(self) -> dict[str, Deck]:
        return {"options": Deck([option.text for option in self.options], self.show or len(self.options))}

    def shown(self, variant: Variant) -> list[Option]:
        return [self.options[index] for index in variant["options"]]

    def parts(self) -> tuple[list[int], list[int], list[int]]:
        """The places of the right options, of the wrong ones that are always shown, and of the other wrong ones."""
        right = [index for index, option in enumerate(self.options) if self.is_right(option)]
        wrong = [index for index in range(len(self.options)) if index not in right]
        return right, [i for i in wrong if self.options[i].last], [i for i in wrong if not self.options[i].last]

    def right_counts(self) -> list[int]:
        """How many right options a draw may hold. A draw always has a wrong one too."""
        right, kept, wrong = self.parts()
        show = self.show or 0
        return [n for n in range(1, min(len(right), show - 1) + 1) if 0 <= show - n - len(kept) <= len(wrong)]

    def __post_init__(self) -> None:
        if not self.parts()[0]:
            raise fault("options", "no option is marked as right", "не отмечен верный вариант")
        for lang in LANGUAGES:
            right = {option.text[lang] for option in self.options if self.is_right(option)}
            if any(option.text[lang] in right for option in self.options if not self.is_right(option)):
                raise fault("options", "a right and a wrong option read the same", "верный и неверный ответы совпадают")
        if self.show and not self.right_counts():
            raise fault(
                "show",
                "so many cannot be drawn from these right and wrong options",
                "столько вариантов нельзя набрать из этих верных и неверных ответов",
            )


@dataclass(frozen=True)
class Single(Pool, OneOf):
    hint = Text("Choose one answer.", "Выберите один ответ.")

    @classmethod
    def read(cls, keys: Fields) -> Self:
        return cls(*_read_pool(keys))

    def right_counts(self) -> list[int]:
        return [n for n in super().right_counts() if n == 1]


@dataclass(frozen=True)
class Multiple(Pool):
    show_right: int | None

    hint = Text(
        "Tick every right answer. A wrong tick lowers the mark.",
        "Отметьте все верные ответы. Неверная отметка снижает балл.",
    )

    @classmethod
    def read(cls, keys: Fields) -> Self:
        options, show, shuffle = _read_pool(keys)
        if "show_right" in keys and show is None:
            raise fault("show_right", "needs “show” beside it", "указывается вместе с «show»")
        return cls(options, show, shuffle, keys.get("show_right", count(1, len(options)), None))

    @staticmethod
    def is_right(option: Option) -> bool:
        return option.credit > 0

    def right_counts(self) -> list[int]:
        return [n for n in super().right_counts() if self.show_right in (None, n)]

    def fields(self, variant: Variant, lang: Lang) -> list[Field]:
        return [Field(field_name(n), "checkbox", option.text[lang]) for n, option in enumerate(self.shown(variant))]

    def right_answers(self, variant: Variant, lang: Lang) -> Answers:
        return {field_name(n): TICKED for n, option in enumerate(self.shown(variant)) if self.is_right(option)}

    def wrong_answers(self, variant: Variant, lang: Lang) -> Answers:
        return {field_name(n): TICKED for n, option in enumerate(self.shown(variant)) if not self.is_right(option)}


def _read_pool(keys: Fields) -> tuple[tuple[Option, ...], int | None, bool]:
    options = keys.need("options", listed(_read_option, least=2))
    return options, keys.get("show", count(2, len(options)), None), keys.get("shuffle", flag, True)


def _read_option(value: object) -> Option:
    with entry_keys(value) as keys:
        is_right = keys.get("right", flag, False)
        credit = keys.get("credit", number(-1, 1), float(is_right))
        if is_right and credit <= 0:
            raise FormatError("a right option needs a credit above 0", "у верного ответа балл должен быть больше 0")
        return Option(own_text(keys), credit, keys.get("feedback", text, Text()), keys.get("last", flag, False))
