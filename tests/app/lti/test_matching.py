import pytest

from app.lti.matching import match_people
from app.lti.messages import Person
from app.people.identity.models import Student

NEW, DOUBT = "new", "doubt"


def outcomes(people, roster, linked=(), with_work=()):
    """Sample people are written "name|email|number"."""

    def fields(text):
        return dict(zip(("name", "email", "number"), [*text.split("|"), "", ""], strict=False))

    students = [Student(id=index, **fields(text)) for index, text in enumerate(roster)]
    matches = match_people([Person("", role="student", **fields(text)) for text in people], students, linked, with_work)
    return [match.student.id if match.student else DOUBT if match.is_doubtful else NEW for match in matches]


@pytest.mark.parametrize(
    ("people", "roster", "expected"),
    [
        (["Пётр Образцов"], ["Примеров Пётр", "ОБРАЗЦОВ Петр Ильич"], [1]),
        (["Пётр Образцов"], ["Образцов Пётр Ильич", "Образцов Пётр Львович"], [DOUBT]),
        (["Пётр Образцов"], ["Образцов П. И."], [DOUBT]),
        (["Пётр Образцов"], ["Образцов"], [DOUBT]),
        (["Пётр Образцов"], ["Образцов Илья"], [NEW]),
        (["Пётр Примеров"], ["Образцов Пётр Ильич"], [NEW]),
        (["Al Sample"], ["Alice Sample"], [DOUBT]),
        (["Ann Sample", "Ann Sample"], ["Ann Sample"], [DOUBT, DOUBT]),
        (["Ann Sample", "Ann Sample"], [], [NEW, NEW]),
        (["Ann Sample", "Ann Sample||7"], ["Ann Sample||007"], [DOUBT, 0]),
        (["Ann Married|A@example.org"], ["Ann Married", "Ann Sample|a@example.org"], [1]),
        (["Ann Sample|b@example.org|7"], ["Ann Sample|a@example.org|7"], [0]),
        (["Ann Sample|a@example.org|8"], ["Ann Sample|a@example.org|7"], [DOUBT]),
        (["Ann Sample|b@example.org"], ["Ann Sample|a@example.org"], [DOUBT]),
        (["Ann Sample|a@example.org|7"], ["Bo Test|a@example.org", "Cy Trial||7"], [DOUBT]),
    ],
)
def test_only_an_unambiguous_match_links(people, roster, expected):
    assert outcomes(people, roster) == expected


def test_a_name_alone_opens_nobodys_work():
    roster = ["Ann Sample|a@example.org"]
    assert outcomes(["Ann Sample"], roster, with_work={0}) == [DOUBT]
    assert outcomes(roster, roster, with_work={0}) == [0]


def test_a_linked_entry_is_never_given_twice():
    roster = ["Ann Sample|a@example.org"]
    assert outcomes(roster, roster, linked={0}) == [DOUBT]
    assert outcomes(["Ann Sample|b@example.org"], roster, linked={0}) == [NEW]
