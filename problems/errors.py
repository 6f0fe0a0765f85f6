"""Errors that people read, so each carries its cause in both languages."""

from collections.abc import Iterator
from contextlib import contextmanager

from problems.text import Text


class InputError(ValueError):
    """Something that a person gave us cannot be used."""

    def __init__(self, en: str, ru: str) -> None:
        super().__init__(en, ru)
        self.cause = Text(en, ru)

    def message(self, lang: str) -> str:
        return self.cause[lang]

    def __str__(self) -> str:
        return self.message("en")


class FormatError(InputError):
    """A fault in an author's file. `place` leads from the file to the field: ("step", "q", "formula")."""

    file: str = ""
    place: tuple[str, ...] = ()
    # The key that should stand there, so that an editor can point at its field.
    missing: tuple[str, ...] = ()

    def message(self, lang: str) -> str:
        return ": ".join(part for part in (self.file, ".".join(self.place), self.cause[lang]) if part)


class SolveError(InputError):
    """The givens make no sense, or a step cannot be computed from them."""


@contextmanager
def at(*place: str, file: str = "") -> Iterator[None]:
    """Say where a `FormatError` raised inside belongs. The innermost file wins, and ends the path."""
    try:
        yield
    except FormatError as error:
        if not error.file:
            error.place = (*place, *error.place)
            error.file = file
        raise
