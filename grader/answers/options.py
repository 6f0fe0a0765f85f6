"""An option, answered with its id or its label."""

from grader.answers.entries import BLANK, Entry
from grader.answers.kind import AnswerKind, Field
from grader.reading import Reading, Status
from problems.model import Quantity
from problems.text import LANGUAGES, Text

_NOT_AN_OPTION = Text("Pick one of the options offered.", "Выберите один из предложенных вариантов.")


class OptionAnswer(AnswerKind):
    def read(self, typed: str, field: Field) -> Entry:
        if not (wanted := plain_words(typed)):
            return BLANK
        options = field.quantity.options
        found = (
            [option for option in options if option == typed.strip()]
            or [option for option in options if plain_words(option) == wanted]
            or [option for option in options if any(plain_words(options[option][each]) == wanted for each in LANGUAGES)]
        )
        if len(found) != 1:
            return Entry(Reading(Status.UNREADABLE, cause=_NOT_AN_OPTION))
        return Entry(Reading(Status.QUANTITY), found[0], options[found[0]][field.asked.lang] or found[0])

    def meaning(self, quantity: Quantity, entry: Entry) -> str:
        return str(entry.value)


def plain_words(text: str) -> str:
    return " ".join(text.casefold().replace("ё", "е").split())


ANSWER = OptionAnswer()
