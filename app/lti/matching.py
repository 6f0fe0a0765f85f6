"""Which roster entry an LMS's student is. Any doubt is left to the teacher: a wrong link gives away a paper."""

import re
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from app.lti.messages import Person
from app.lti.models import Member
from app.people.groups.importing import folded
from app.people.identity.models import Student


class Signs(NamedTuple):
    number: str
    email: str
    words: frozenset[str]

    @classmethod
    def of(cls, who: Person | Member | Student) -> "Signs":
        return cls(folded(who.number).lstrip("0"), folded(who.email), frozenset(re.findall(r"\w+", folded(who.name))))

    def shares_id(self, other: "Signs") -> bool:
        return any(own == theirs for own, theirs in self._ids(other))

    def contradicts(self, other: "Signs") -> bool:
        """The number speaks first: people have several addresses."""
        return next((own != theirs for own, theirs in self._ids(other)), False)

    def shares_name(self, other: "Signs") -> bool:
        """In any order, with or without a patronymic, but not by initials."""
        shorter, longer = sorted((self.words, other.words), key=len)
        return shorter <= longer and sum(len(word) > 1 for word in shorter) >= 2

    def resembles(self, other: "Signs") -> bool:
        if self.shares_id(other):
            return True
        if not any(len(word) > 1 for word in self.words & other.words):
            return False
        return self._abbreviates(other) or other._abbreviates(self) or self._initials_fit(other)

    def _ids(self, other: "Signs") -> Iterator[tuple[str, str]]:
        return (pair for pair in ((self.number, other.number), (self.email, other.email)) if all(pair))

    def _abbreviates(self, other: "Signs") -> bool:
        return all(any(full.startswith(word) for full in other.words) for word in self.words)

    def _initials_fit(self, other: "Signs") -> bool:
        own, theirs = self.words - other.words, other.words - self.words
        return any(min(len(one), len(two)) == 1 and one[0] == two[0] for one in own for two in theirs)


class Match(NamedTuple):
    """No student and no doubt means a newcomer."""

    student: Student | None
    is_doubtful: bool


def match_people(
    people: Sequence[Person], students: Sequence[Student], linked: Collection[int], with_work: Collection[int]
) -> list[Match]:
    """`linked` and `with_work` are ids of students who have an LMS user already, and who have begun a paper."""
    roster = {student: Signs.of(student) for student in students}
    signs = [Signs.of(person) for person in people]
    options = [_candidates(own, roster, linked) for own in signs]
    by_id = {found[0] for own, found in zip(signs, options, strict=True) if found and own.shares_id(roster[found[0]])}
    claims = Counter(
        student
        for own, found in zip(signs, options, strict=True)
        for student in found
        if student not in by_id or own.shares_id(roster[student])
    )

    def is_sure(own: Signs, student: Student) -> bool:
        entry = roster[student]
        if claims[student] > 1 or student.id in linked or own.contradicts(entry):
            return False
        # Many LMSs let people change their own name, so a name alone opens nobody's work.
        return own.shares_id(entry) or (own.shares_name(entry) and student not in by_id and student.id not in with_work)

    return [
        Match(found[0], False) if len(found) == 1 and is_sure(own, found[0]) else Match(None, bool(found))
        for own, found in zip(signs, options, strict=True)
    ]


def _candidates(own: Signs, roster: dict[Student, Signs], linked: Collection[int]) -> list[Student]:
    alike = [student for student, entry in roster.items() if own.resembles(entry)]
    by_id = [student for student in alike if own.shares_id(roster[student])]
    return by_id or [student for student in alike if not (student.id in linked and own.contradicts(roster[student]))]
