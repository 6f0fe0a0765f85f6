"""Importing a question file or a zip package, whose format is told from its content."""

import posixpath
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from types import ModuleType

from problems.decoding import decode_text
from problems.errors import InputError
from problems.text import Text
from question_bank.files import MAX_QUESTIONS
from question_bank.formats import aiken, archive
from question_bank.formats.drafts import Document, Entry
from question_bank.formats.gift import reader as gift
from question_bank.formats.moodle import reader as moodle
from question_bank.formats.qti import package, v1, v2
from question_bank.formats.xml_tree import check_tag_count, root_tag

MAX_FILE_MB = 50
MAX_FILE_BYTES = MAX_FILE_MB * 2**20

# Each module has `recognises(text) -> bool` and `read(document) -> Iterator[Entry]`. The first to recognise reads.
READERS: dict[str, ModuleType] = {
    "moodle-xml": moodle,
    "qti-1.2": v1,
    "qti-2.1": v2,
    "aiken": aiken,
    "gift": gift,
}

_DECLARED = re.compile(rb"""\s*<\?xml[^>]{0,100}encoding=["']([\w.-]{1,40})""")
_XML_START = re.compile(rb"(?:\xef\xbb\xbf)?\s*<")
# The start of a question in Moodle XML or QTI 1.2.
_XML_QUESTION = re.compile(rb"""<(?:question\s+type=["'](?!category)|item\s+(?:ident|title)=)""")
_QUESTION_FILES = (".xml", ".qti", ".dat", ".txt", ".gift", ".aiken")
_DOCUMENT = Text(
    "this is a document; if its questions are written in GIFT or Aiken, save it as plain text (.txt)",
    "это документ; если вопросы в нём записаны в формате GIFT или Aiken, сохраните его как обычный текст (.txt)",
)
_BACKUP = Text(
    "this looks like a Moodle backup; open the question bank in Moodle and export it as Moodle XML",
    "похоже, это резервная копия Moodle; откройте в Moodle банк вопросов и экспортируйте его в Moodle XML",
)
_OTHER_FILES = {rb"%PDF|\{\\rtf|\xd0\xcf\x11\xe0": _DOCUMENT, rb"\x1f\x8b": _BACKUP}


@dataclass(frozen=True, slots=True)
class Imported:
    """`format` is a key of `READERS`; a package that mixes formats has them joined by commas."""

    format: str
    entries: tuple[Entry, ...]


def check_limits(data: bytes) -> None:
    """Refuses what can be seen to be unusable without parsing it."""
    if len(data) > MAX_FILE_BYTES:
        raise InputError(f"the file is over {MAX_FILE_MB} MB", f"файл больше {MAX_FILE_MB} МБ")
    if advice := next((advice for sign, advice in _OTHER_FILES.items() if re.match(sign, data, re.S)), None):
        raise InputError(advice.en, advice.ru)
    archive.unpacked_size(data)
    if _XML_START.match(data):
        if next(islice(_XML_QUESTION.finditer(data), MAX_QUESTIONS, None), None):
            raise _too_many_questions()
        check_tag_count(data.count(b"<"))


def read_file(data: bytes) -> Imported:
    """Every question of a file, supported or not. Raises `InputError` only if the file as a whole is unusable."""
    check_limits(data)
    found = list(islice(_read_package(data) if archive.is_archive(data) else _read_single(data), MAX_QUESTIONS + 1))
    if len(found) > MAX_QUESTIONS:
        raise _too_many_questions()
    if not found:
        raise InputError(
            "there are no questions in this file; Stepmark reads Moodle XML, GIFT, Aiken, and QTI 1.2 or 2 items",
            "в этом файле нет вопросов; Stepmark читает Moodle XML, GIFT, Aiken и задания QTI 1.2 или 2",
        )
    return Imported(", ".join(dict.fromkeys(name for name, _ in found)), tuple(entry for _, entry in found))


def _too_many_questions() -> InputError:
    return InputError(f"the file has over {MAX_QUESTIONS} questions", f"в файле больше {MAX_QUESTIONS} вопросов")


def _read_single(data: bytes) -> Iterator[tuple[str, Entry]]:
    text = _decode(data)
    if name := _format_of(text):
        yield from ((name, entry) for entry in READERS[name].read(Document(text)))


def _read_package(data: bytes) -> Iterator[tuple[str, Entry]]:
    files, texts = archive.unpack(data), {}
    if files.keys() & {"word/document.xml", "xl/workbook.xml", "mimetype"}:
        raise InputError(_DOCUMENT.en, _DOCUMENT.ru)
    if "moodle_backup.xml" in files:
        raise InputError(_BACKUP.en, _BACKUP.ru)
    names: Counter[str] = Counter()
    for path in (path for path in files if path.lower().endswith(_QUESTION_FILES)):
        try:
            texts[path] = _decode(files[path])
        except InputError as error:
            if files[path].lstrip().startswith(b"<"):
                yield "zip", _unreadable(path, error)
    for path, category in package.contents(texts).items():
        if name := _format_of(texts[path]):
            document = Document(texts[path], files, posixpath.dirname(path), category, names)
            try:
                yield from ((name, entry) for entry in READERS[name].read(document))
            except InputError as error:
                yield name, _unreadable(path, error)


def _unreadable(path: str, error: InputError) -> Entry:
    return Entry("file", path, (), path, reason=error.cause)


def _decode(data: bytes) -> str:
    declared = _DECLARED.match(data)
    return decode_text(data, declared[1].decode() if declared else None)


def _format_of(text: str) -> str | None:
    """XML of some other kind is never searched for the signs of a plain-text format."""
    name = next((name for name, reader in READERS.items() if reader.recognises(text)), None)
    is_other_xml = name in ("aiken", "gift") and root_tag(text) and text.rstrip().endswith(">")
    return None if is_other_xml else name
