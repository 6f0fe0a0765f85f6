"""Group names in titles, in rows between students, and in cells."""

import re

from app.people.rosters.words import GROUP_CODE, GROUP_WORD, NAMED_GROUP, filled, is_closing

_LEADING_WORD = re.compile(rf"^{GROUP_WORD}[ :№#–—-]*", re.IGNORECASE)
_AFTER_WORD = re.compile(rf"\b{GROUP_WORD}[ :№#–—-]*(.+)", re.IGNORECASE)
_BEFORE_WORD = re.compile(r"(?<!\S)(?=\S{0,30}\d)(\S{1,30}) (?:группа|group)\b", re.IGNORECASE)
_QUOTED = re.compile(r'[«"“]([^»"”]+)')
# "ТМ-24-1", "ТМ 24-1", "ME 310-001", "Lab A", "4101", "B"; not "ТМ-24-1 2026" nor "Иванов".
_CODE = re.compile(
    r"(?:[A-ZА-ЯЁ]{1,5}[a-zа-я]?(?: | ?[-–] ?))?(?:[\w./–-]|\(\w+\))*\d(?:[\w./–-]|\(\w\))*"
    r"|(?:[A-Z]\w+ )?[A-ZА-ЯЁ]{1,5}\b(?!\.\w|\. \w\.)"
)
_SPACED_CODE = re.compile(r"(?!(?:ЛИСТ|SHEET|FALL)\b)[A-ZА-ЯЁ]{2,4} \d[\w-]*")
_LONGEST_TITLE = 400
_DEFAULT_SHEET = re.compile(r"(?:лист|sheet|table|page|list|week)\W?\d+", re.IGNORECASE)


def group_in_cell(cell: str) -> str | None:
    return filled(_LEADING_WORD.sub("", cell))


def group_in_line(line: str) -> str | None:
    """The group that a title, a dividing row or a sheet's name announces."""
    line = line[:_LONGEST_TITLE].strip(" :=*#_–—-")
    after = _AFTER_WORD.search(line)
    if after and not _is_footer(line) and (group := _opening_code(after[1], is_whole_line=after.start() == 0)):
        return group
    if is_closing(line) or _DEFAULT_SHEET.fullmatch(line):
        return None
    if before := _BEFORE_WORD.search(line):
        return before[1]
    if _SPACED_CODE.fullmatch(line) or GROUP_CODE.fullmatch(line):
        return line
    named = NAMED_GROUP.search(line)
    if named and not named[0].lower().startswith("подгруппа"):
        return named[0]
    codes = [code for code in GROUP_CODE.findall(line) if not code.isascii() and "-" in code]
    if len(codes) == 1 and (line.startswith(codes[0]) or re.search("(?i)список|студент|ведомость|курс", line)):
        return str(codes[0])
    return None


def _is_footer(line: str) -> bool:
    """`Итого по группе ХТ-201` closes a group, while `Дата: 01.09, группа ХТ-201` opens one."""
    return is_closing(line) and not re.search(r"[:,].*\b(?:группа|group)\b", line, re.IGNORECASE)


def _opening_code(text: str, is_whole_line: bool) -> str | None:
    if quoted := _QUOTED.match(text):
        return quoted[1]
    if code := _CODE.match(text):
        return code[0].rstrip(".-")
    words = re.split(r"[,;(]", text)[0].split()
    is_worded = is_whole_line and 0 < len(words) <= 3 and words[0][0].isupper()
    return " ".join(words) if is_worded and words[0].lower() not in ("list", "roster", "members") else None
