"""What the words in a cell are: a name, an address, a group, or the furniture of an official list."""

import re
import unicodedata
from itertools import takewhile

EMAIL = re.compile(r"(?<![\w.+'-])\w[\w.+'-]*@[\w-]+(?:\.[\w-]+)+")
ORDINAL = re.compile(r"(?:[№#] ?)?(?:\d{1,3}(?:\.0)?|\d{1,4}[.)]{1,2})")
LIST_MARK = re.compile(r"^(?:[№#(]? ?\d{1,4} ?[.)]+ ?|\d{1,3} ?[ :–—-] ?|[-–—•*·▪●] ?)(?=[^\W\d]|$)")
DATE = re.compile(r"\d{1,2}[./]\d{1,2}[./]\d{2,4}|\d{4}-\d\d-\d\d|20\d\d ?[/–-] ?20\d\d")
# ТМ-24-1, ЭН-22б, ИУ7-31Б, 21-ХТ-1, ПБ31, CS-101.
GROUP_CODE = re.compile(
    r"(?<![\w-])(?:\d{1,2}-?)?[A-ZА-ЯЁ][^\W\d_]{0,5}(?:\(\w\))?[-–]?\d{1,4}(?!\d)[\w/–-]*(?:\.\d+)*"
)
NAMED_GROUP = re.compile(r"\b(?i:lab|section|team|cohort|class|tutorial|поток|подгруппа) (?:[A-ZА-Я]\d*|\d[\w-]*)\b")
GROUP_WORD = r"(?:(?:учебная |академическая |study )?(?:групп[аыеу]|group)\b|гр\b\.?|(?:section|class|cohort) ?:)"

_INVISIBLE = dict.fromkeys(map(ord, "\u00ad\u200b\u200e\u200f\u202a\u202c\u2060\ufeff"))
_MARKUP = re.compile(r"</?[a-z]{1,6} ?/?>|&nbsp;|\*\*|\x1b\[[\d;]*m|[\u2600-\u27bf\U0001f300-\U0001faff\u200d\ufe0f]")
_TEXT_GUARD = re.compile(r"""^="(.*)"$|^'(\d+)$""")
_PLACEHOLDER = re.compile(r"[\W_]*|n/?a|#n/a|#н/д|none|null|нет|б/н|no groups?|без группы|нет групп", re.IGNORECASE)
_PARTICLES = frozenset(
    "van von der den de del della di da das do dos du la le los las el al bin binti ibn ben ter ten y e "  # noqa: SIM905
    "оглы оглу улы уулу угли кызы гызы кизи фон ван дер де ди аль эль ибн".split()
)
_NAME_WORD = re.compile(r"[^\W\d_]+(?:[-‑'’ʼ`.]+[^\W\d_]+)*[.'’]?")
_NOTE = re.compile(r"\([^()]*\)|\[[^\[\]]*\]|\*+$")
_CLOSING = re.compile(
    r"(?:всего|итого?|количество|кол-во|средн(?:ий|яя|ее) (?:балл|оценка|по|значение)|дата|баллы|максим(?:ум|альный)"
    r"|подпись|декан|зам|заместитель|зав|заведующ\w+|директор|начальник|руководитель|преподаватель|экзаменатор|куратор"
    r"|староста|секретарь|методист|специалист|исполнитель|составила?|проверила?|утверждаю|согласовано|примечани[ея]"
    r"|страница|стр|сформирован\w*|и\. ?о\. \w*(?:декана|директора)|м\. ?п"
    r"|ответственн\w+|из них|в том числе|отлично|хорошо|(?:не)?удовлетворительно|(?:не ?)?зачтено|не ?яв\w+|число"
    r"|(?:grand |sub)?totals?|(?:class )?average|points possible|manual posting|max(?:imum)? points|due date|signature"
    r"|signed|instructor|teacher|lecturer|registrar|(?:dean|head|number) of|(?:prepared|approved) by|printed|generated"
    r"|exported|page \d+)(?![\w-])"
    r"|(?:date|points|dean|mean|median|count|notes?|muted)\s*(?:$|[:_\d])|\d+ (?:students|чел|студент)"
    r"|(?:student,? test|test student|тестовый,? студент|студент,? тестовый)$|.*_previewuser",
    re.IGNORECASE,
)
_HEADING = re.compile(
    r"\b(?:список|списки|ведомость|журнал|контингент|студент(?:ы|ов [а-я]+)|факультет|институт|университет|академия"
    r"|колледж|кафедра|министерство|курса?|семестр|дисциплина|отделение|обучения|групп[аы]|подгруппа"
    r"|roster|(?:class|student) list|list of|students|participants|university|college|institute|faculty|department"
    r"|school|course|semester|engineering|attendance)\b",
    re.IGNORECASE,
)
_STATUS = re.compile(
    r"бюджет|договор|контракт|платн\w+|целев\w+|очн(?:ая|о)|заочн(?:ая|о)|староста|студент(?:ка)?|да|нет|не?зач[её]т"
    r"|[мжmf]|муж|жен|student|active|enrolled|yes|present|absent|male|female",
    re.IGNORECASE,
)


def tidy(cell: str) -> str:
    """One line with single spaces, without markup, emoji, or the `="007"` that guards leading zeros."""
    if not cell.isascii():
        cell = unicodedata.normalize("NFC", cell.translate(_INVISIBLE))
    cell = " ".join(_MARKUP.sub(" ", cell).split())
    guarded = _TEXT_GUARD.match(cell)
    return guarded[1] or guarded[2] or "" if guarded else cell


def filled(cell: str) -> str | None:
    return None if _PLACEHOLDER.fullmatch(cell) else cell


def find_email(text: str) -> str | None:
    found = EMAIL.search(text) if "@" in text else None
    return found[0] if found else None


def join_name(parts: list[str]) -> str:
    text = " ".join(_NOTE.sub(" ", EMAIL.sub("", part)) for part in parts if filled(part))
    return " ".join(LIST_MARK.sub("", re.sub("[,;<>]", " ", text).strip()).split())


def without_counter(name: str) -> str:
    """Teachers tell namesakes apart as "Ann Lee 2"."""
    return re.sub(r" \d{1,3}$", "", name)


def is_particle(word: str) -> bool:
    return word.lower() in _PARTICLES


def is_name(text: str) -> bool:
    """Whether text with no column label to vouch for it reads as a name, or a part of one."""
    words = without_counter(text).split()
    if not 0 < len(words) <= 7 or not all(map(_NAME_WORD.fullmatch, words)):
        return False
    lower = sum(word.islower() and not is_particle(word) for word in words)
    return not (lower and len(words) > 3) and not is_heading(text) and not _STATUS.fullmatch(text)


def leading_name(text: str) -> str:
    """The capitalised words that open the text, if they are enough for a name."""
    words = list(takewhile(lambda word: word[0].isupper() and _NAME_WORD.fullmatch(word), text.split()))
    return " ".join(words) if len(words) > 1 else ""


def is_heading(text: str) -> bool:
    return bool(_HEADING.search(text))


def is_closing(text: str) -> bool:
    """Totals, signatures, dates, points and the stand-in students of learning systems."""
    return bool(_CLOSING.match(text))
