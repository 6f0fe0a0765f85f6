"""Students in a list with no header, where each line has to explain itself."""

import re
from collections import Counter
from dataclasses import dataclass, field
from itertools import pairwise

from app.people.rosters.columns import label_kind
from app.people.rosters.entry import RosterEntry
from app.people.rosters.groups import group_in_line
from app.people.rosters.sheet import Row
from app.people.rosters.words import (
    DATE,
    EMAIL,
    GROUP_CODE,
    GROUP_WORD,
    LIST_MARK,
    NAMED_GROUP,
    ORDINAL,
    find_email,
    is_closing,
    is_heading,
    is_name,
    is_particle,
    leading_name,
)

_WORDED_GROUP = re.compile(rf"\b(?i:{GROUP_WORD})[ :№]*((?:[A-ZА-Я]+ (?=\d))?[\w/-]+)")
_COURSE_SECTION = re.compile(r"\b[A-ZА-Я]{2,4} \d{2,3}(?:-\w+)?\b")
_NUMBER = re.compile(
    r"(?<![\w+-])[^\W\d_]{0,3}(?:\d{4,}|\d{2,4}[-/]\d{3,}|\d{2}[^\W\d_]{1,2}\d{3,})(?![\w-])|(?<=;)\d{3}(?=;|$)"
)
_TITLE_ROWS = 20
_YEAR = re.compile(r"19[5-9]\d|20[0-3]\d")
_PHONE = re.compile(r"(?:\+\d{1,3}|\b8)[ (-]+\d{3}[ )-]+\d{3}[ -]?\d\d[ -]?\d\d|\+\d{10,}")
_FIELD_LABEL = re.compile(r"(?i)\b(?:e-?mail|mailto|почта|тел|id|зач[её]тка|шифр)[:.]|№")
_NOTE = re.compile(r"\([^()]*\)")
_BREAK = re.compile(r"[,;:<>|\[\]\"]|(?:^| )[-–—]+(?= |$)|—")


@dataclass(slots=True)
class _Line:
    text: str
    pieces: list[str] = field(default_factory=list)  # The first run of cells that read as a name.
    is_numbered: bool = False
    group: str | None = None
    email: str | None = None
    numbers: list[str] = field(default_factory=list)


def read_list(rows: list[Row], group: str | None) -> list[RosterEntry]:
    # A header that names no column of names is still not a student, and nor is the title above it.
    header = next((index for index, row in enumerate(rows[:_TITLE_ROWS]) if _is_labels(row)), -1)
    for row in rows[: header + 1]:
        group = group_in_line(" ".join(row)) or group
    lines = [_parse(person) for row in rows[header + 1 :] for person in _people(row)]
    _attach_lone_addresses(lines)
    named = [line for line in lines if line.pieces]
    is_split = sum(" " not in line.pieces[0] and len(line.pieces) > 1 for line in named) > len(named) / 4
    _find_numeric_groups(named)
    start = _first_student(lines)
    entries = []
    for index, line in enumerate(lines):
        name = _name(line.pieces, is_split)
        announced = group_in_line(line.text)
        is_person = line.email or (line.group != announced or not announced) or " " in name or line.is_numbered
        if name and index >= start and is_person and not is_closing(name) and not _is_closing_line(line):
            entries.append(RosterEntry(name, line.group or group, line.email, max(line.numbers, key=len, default=None)))
        else:
            group = announced or group
    return entries


def _is_labels(row: Row) -> bool:
    kinds = {label_kind(cell) for cell in row} - {None, "full"}
    return (len(kinds) > 1 or "email" in kinds) and not find_email(" ".join(row))


def _people(row: Row) -> list[Row]:
    """Split a line that holds many people, as the "To" field of a letter does."""
    text = ", ".join(filter(None, row))
    if text.count("@") > 1 and text.count(">") > 1:
        return [[person.strip(" ,;")] for person in text.split(">") if "@" in person]
    names = [name.strip(" .") for name in re.split("[,;]", text) if name.strip()]
    if len(names) > 2 and all(" " in name and is_name(name) for name in names):
        return [[name] for name in names]
    return [row]


def _parse(row: Row) -> _Line:
    cells = [cell for cell in row if cell]
    line = _Line(" ".join(cells), email=find_email(" ".join(cells)))
    line.is_numbered = bool(ORDINAL.fullmatch(cells[0]) or LIST_MARK.match(cells[0]))
    text = ";".join([cells[0] if GROUP_CODE.fullmatch(cells[0]) else LIST_MARK.sub("", cells[0]), *cells[1:]])
    for noise in (EMAIL, _PHONE, DATE, _FIELD_LABEL):
        text = noise.sub(";", text)
    line.group, text = _take(_WORDED_GROUP, text)
    line.numbers = [number for number in _NUMBER.findall(text) if not _YEAR.fullmatch(number)]
    text = _NUMBER.sub(";", text)
    for pattern in (NAMED_GROUP, _COURSE_SECTION, GROUP_CODE):
        if not line.group:
            line.group, text = _take(pattern, text)
    for piece in _BREAK.split(_NOTE.sub(" ", text)):
        piece = re.sub(r"(?<=\w{3})\.$|(?: [\d.+]{1,5}){2,}$| \d+\.\d+$", "", " ".join(piece.split()))
        if is_name(piece):
            line.pieces.append(piece)
        elif line.pieces:
            break
        elif line.is_numbered and (name := leading_name(piece)):
            line.pieces.append(name)
            break
    return line


def _take(pattern: re.Pattern[str], text: str) -> tuple[str | None, str]:
    found = pattern.search(text)
    return (found[pattern.groups], f"{text[: found.start()]};{text[found.end() :]}") if found else (None, text)


def _attach_lone_addresses(lines: list[_Line]) -> None:
    """Copying from a web page often puts each address on the line below its name."""
    for above, line in pairwise(lines):
        if line.email and not line.pieces and above.pieces and not above.email:
            above.email = line.email


def _find_numeric_groups(lines: list[_Line]) -> None:
    """A number that several people share is their group's."""
    owners = Counter(number for _, number in {(line.pieces[0], number) for line in lines for number in line.numbers})
    for line in lines:
        line.group = line.group or next((number for number in line.numbers if owners[number] > 1), None)
        line.numbers = [number for number in line.numbers if owners[number] == 1]


def _first_student(lines: list[_Line]) -> int:
    """The lines above a numbered list are its title, and so are lone words above a heading."""
    numbered = [index for index, line in enumerate(lines) if line.pieces and line.is_numbered]
    if len(numbered) > sum(bool(line.pieces) for line in lines) / 2:
        return numbered[0]
    for index, line in enumerate(lines):
        if len(line.text.split()) > 1:
            return index if is_heading(line.text) else 0
    return 0


def _name(pieces: list[str], is_split: bool) -> str:
    """Pieces after the first belong to the name only if the first is a part of one, and not a whole."""
    if not pieces:
        return ""
    first = pieces[0].split()
    if not (is_split or len(first) == 1 or is_particle(first[0])):
        return pieces[0]
    rest = [piece for piece in pieces[1:3] if first[0].islower() or not piece.islower()]
    return " ".join([pieces[0], *rest])


def _is_closing_line(line: _Line) -> bool:
    return not line.is_numbered and (is_closing(line.text) or "__" in line.text or line.text.endswith(":"))
