"""One real number, perhaps with a direction in words, or to so many significant digits."""

from grader.answers.digits import fault_of_digits
from grader.answers.directions import read_directed, read_reactive
from grader.answers.entries import Entry
from grader.answers.kind import AnswerKind, Field
from problems.units import Kind


class NumberAnswer(AnswerKind):
    """`grader/tolerance.py` compares numbers."""

    def read(self, typed: str, field: Field) -> Entry:
        quantity, asked = field.quantity, field.asked
        if quantity.direction:
            directed = read_directed(typed, asked, quantity.direction)
            reading, read_as = directed.reading, directed.read_as(asked.lang)
        else:
            reading = read_reactive(typed, asked) if asked.unit.kind is Kind.REACTIVE else asked.read(typed)
            read_as = reading.read_as(asked.lang)
        if not reading.has_value:
            return Entry(reading)
        digits = quantity.significant_digits
        return Entry(reading, reading.value, read_as, fault_of_digits(reading.number, digits) if digits else None)


ANSWER = NumberAnswer()
