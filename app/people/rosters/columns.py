"""Recognising a header row, and which column holds what."""

import re
from dataclasses import dataclass
from functools import lru_cache

from app.people.rosters.sheet import Row

_WHOSE = r"(?: (?:студента|обучающегося|учащегося|ученика|слушателя|участника|полностью|при наличии|of student))*"
_STUDENT = r"(?:(?:student|learner|participant|legal)(?: s)? ?)?"
# Labels are matched whole, in lower case and without punctuation. The first pattern that fits wins.
_LABELS = {
    "full": rf"(?:ф ?и ?о?|фамилия (?:и )?(?:имя(?: и)?(?: отчество)?|и о|инициалы)|имя (?:и |отчество )?фамилия"
    rf"|полное имя|студент|обучающийся|учащийся|ученик|слушатель|участник){_WHOSE}|student|learner|participant"
    rf"|{_STUDENT}(?:(?:full|display|sortable) ?)?names?(?: last first| first last| of student)?|fio"
    r"|(?:last|first|sur|family|given)(?: ?name)? (?:and )?(?:last|first|sur|given|family)(?: ?name)?"
    r"|name (?:and )?surname",
    "surname": rf"фамилия{_WHOSE}|{_STUDENT}(?:last ?name|surname|family ?name)|last",
    "given": rf"имя(?: и)?(?: отчество)?{_WHOSE}|и о|инициалы|{_STUDENT}(?:first ?|given ?|fore)name(?: ?s)?|first",
    "middle": rf"отчество{_WHOSE}|отчество или второе имя|middle(?: ?names?| initial)?|mi|patronymic",
    "group": rf"(?:(?:учебная|уч|академическая|акад|номер|no|код|шифр|название) )*(?:групп[аы]|гр){_WHOSE}"
    r"|(?:(?:study|student|lab|tutor|tutorial|seminar|class|course) )?"
    r"(?:groups?|sections?)(?: name| no| number| code| id)?",
    "cohort": r"class|cohort|team|lab|tutorial|класс|поток|секция|раздел",
    "email": r"(?!.*(?:parent|guardian|teacher|tutor|advis|instructor|родител|преподав))"
    r"(?:\w+ ){0,2}(?:[eе] ?mail|mail|почт[аы]|[еэи]мейл|емайл)(?: ?\w+){0,2}",
    "number": r"(?:(?:no|n|номер|шифр) )?(?:зач(?:етн\w+)? кн\w*|зачетк[аи]|зачетной|з ?к|студ\w* ?билета?"
    r"|студенческ(?:ий|ого)|личн\w+ дел[оа])(?: no| номер)?|шифр(?: студента)?|(?:номер|no|код|id) (?:студента|билета)"
    r"|(?:личный|табельный|индивидуальный|идентификационный|регистрационный|студенческий|таб|рег) (?:номер|no)"
    r"|sis (?:user )?id|id ?(?:number|no)|org ?defined ?id|emplid|[us]id|uin"
    r"|(?:student|university|campus|matric\w*|registration|reg|roll|enroll?ment|candidate|record book)"
    r" ?(?:id|number|no|num|code|card)(?: number| no)?",
    "id": r"id|user id|идентификатор|код|номер|number",
    "ordinal": r"(?:no|n|номер)? ?(?:п ?п)|no|n|nr|s no",
    "role": r"roles?|рол[ьи]",
    "event": r"user action|действие пользователя",
}
# Longer labels that only begin like, or contain, a usual one.
_LOOSE_LABELS = {
    "full": r"(?:ф ?и ?о|фамилия имя|фамилия и о) (?!.*(?:препод|руковод|куратор|родител|декан|экзамен|групп)).*",
    "number": r".*(?:зачетн\w+ кн|зачетк|студ\w* билет|student (?:id|number)\b).*",
}
_PATTERNS = [(kind, re.compile(pattern)) for kind, pattern in (*_LABELS.items(), *_LOOSE_LABELS.items())]
_NAME_PARTS = ("surname", "given", "middle")
_LONGEST_LABEL = 60


@dataclass(frozen=True, slots=True)
class Columns:
    name: list[int]
    others: dict[str, int]
    labels: Row

    def cell(self, row: Row, *kinds: str) -> str:
        """The row's cell in the first of these columns that the table has."""
        index = next((self.others[kind] for kind in kinds if kind in self.others), len(row))
        return row[index] if index < len(row) else ""


@lru_cache(maxsize=4096)
def label_kind(label: str) -> str | None:
    if len(label) > _LONGEST_LABEL or label.partition(":")[2].strip():
        return None
    label = re.sub("[№#]", " no ", label.lower().replace("ё", "е"))
    # "ФИО (полностью)" is known without its brackets, "Name (first)" only with them.
    for form in (re.sub(r"^name \((first|last)\)", r"\1", label), re.sub(r"\(.*\)", "", label)):
        words = " ".join(re.findall(r"[^\W_]+", form))
        if "@" not in form and (kind := next((k for k, p in _PATTERNS if p.fullmatch(words)), None)):
            return kind
    return None


def find_columns(row: Row) -> Columns | None:
    """The columns that a header names, or None if the row is no header."""
    if any("@" in cell and " " not in cell for cell in row):
        return None
    found: dict[str, int] = {}
    for index, cell in enumerate(row):
        if cell and (kind := label_kind(cell)):
            found.setdefault(kind, index)
    name = _name_columns(found, row)
    # "Student" beside a person's name is their role, and "Name:" beside a value is a line of a form.
    is_lone = len(found) == 1 and sum(map(bool, row)) > 1
    if not name or (is_lone and (row[name[0]].endswith(":") or _is_role(row, name[0]))):
        return None
    return Columns(name, found, row)


def _is_role(row: Row, index: int) -> bool:
    return row[index].lower() in ("student", "студент") and any(len(cell) > 5 for cell in row[:index])


def _name_columns(found: dict[str, int], row: Row) -> list[int]:
    parts = sorted(found[kind] for kind in _NAME_PARTS if kind in found)
    if "full" not in found:
        return parts if "surname" in found or "given" in found else []
    full = found["full"]
    if "surname" in found and "given" in found:
        return parts if parts[0] < full else [full]
    # Beside "Surname", a column called "Name" holds the rest of the name.
    return sorted([full, *parts]) if row[full].lower() == "name" else [full]
