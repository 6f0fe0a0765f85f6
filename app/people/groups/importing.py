"""Brings a roster into groups, adding nobody who is already there."""

import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from app.base.db import db
from app.people.groups.operations import add_students
from app.people.identity.models import Group, Student
from app.people.rosters.reading import RosterEntry

Person = RosterEntry | Student


@dataclass(frozen=True)
class Match:
    entry: RosterEntry
    student: Student | None


def by_group(entries: Iterable[RosterEntry]) -> dict[str, list[RosterEntry]]:
    """Entries under the group that the roster names for them, or under ""."""
    sections: dict[str, list[RosterEntry]] = {}
    names: dict[str, str] = {}
    for entry in entries:
        name = names.setdefault(folded(entry.group), entry.group or "")
        sections.setdefault(name, []).append(entry)
    return sections


def folded(text: str | None) -> str:
    return " ".join(unicodedata.normalize("NFKC", text or "").casefold().replace("ё", "е").split())


def match_entries(entries: Sequence[RosterEntry], students: Sequence[Student]) -> list[Match]:
    """Pair entries with students by the surest sign first. A student pairs once, so namesakes stay two people."""
    paired: dict[int, Student] = {}
    for sign in (_name_and_number, _number, _email, _name):
        free: dict[str, list[Student]] = defaultdict(list)
        taken = set(paired.values())
        for student in students:
            if student not in taken and sign(student):
                free[sign(student)].append(student)
        for index, entry in enumerate(entries):
            if index not in paired and (found := _take(free[sign(entry)], entry)):
                paired[index] = found
    return [Match(entry, paired.get(index)) for index, entry in enumerate(entries)]


def import_entries(group: Group, entries: Sequence[RosterEntry]) -> list[Student]:
    """Add the new students, and fill in numbers and addresses that known ones lack."""
    db.lock(group)
    newcomers = []
    for match in match_entries(entries, group.students):
        entry, student = match.entry, match.student
        if student:
            student.number, student.email = student.number or entry.number, student.email or entry.email
        else:
            newcomers.append(Student(name=entry.name, number=entry.number, email=entry.email))
    return add_students(group, newcomers)


def _take(candidates: list[Student], entry: RosterEntry) -> Student | None:
    for student in candidates:
        if not (_number(student) and _number(entry) and _number(student) != _number(entry)):
            candidates.remove(student)
            return student
    return None


def _name(person: Person) -> str:
    return " ".join(sorted(folded(person.name).split()))


def _number(person: Person) -> str:
    return folded(person.number).lstrip("0")  # A spreadsheet may have dropped the zeros.


def _email(person: Person) -> str:
    return folded(person.email)


def _name_and_number(person: Person) -> str:
    return _number(person) and f"{_number(person)} {_name(person)}"
