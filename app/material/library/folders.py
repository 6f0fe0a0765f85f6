"""A course as plain files, on a disk or in a zip."""

import io
import re
import zipfile
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath

from problems.decoding import decode_text
from problems.errors import FormatError, InputError, at
from problems.fields import Fields, parse_toml, too_many
from problems.source import COURSE_FILE, Source
from problems.text import Text
from question_bank.files import MAX_FILE_LENGTH, read_questions
from question_bank.formats.archive import is_archive, unpack, unpacked_size
from question_bank.model import Question

MAX_FILES = 1_000
MAX_MEGABYTES = 50
NO_TOPIC = "questions"
_NAME = r"\w[\w.-]{0,99}"
_PATH = re.compile(
    rf"course\.toml|(problems|tables|projects|assignments|questions)/{_NAME}\.toml|figures/{_NAME}\.svg|variants/{_NAME}\.csv"
)
_PARTS = ("problems", "tables", "projects", "assignments", "questions", "figures", "variants")
_MISPLACED = Text(
    "is not a file of a course: check its folder and ending, and use letters, digits and “-” in its name",
    "не относится к файлам курса: проверьте папку и расширение; в имени допустимы буквы, цифры и «-»",
)


@dataclass
class Folder:
    """`faults` are the files that could not be taken, by path."""

    name: str
    files: dict[str, str] = field(default_factory=dict)
    faults: dict[str, Text] = field(default_factory=dict)

    def add(self, path: str, data: bytes) -> None:
        if len(self.files) + len(self.faults) >= MAX_FILES:
            raise too_many(MAX_FILES, "files in a course", "файлов в курсе")
        try:
            if not _PATH.fullmatch(path):
                raise InputError(_MISPLACED.en, _MISPLACED.ru)
            if len(data) > MAX_FILE_LENGTH:
                raise too_many(MAX_FILE_LENGTH, "bytes", "байт")
            if "\0" in (text := decode_text(data)):
                raise InputError("is not a text file", "это не текстовый файл")
            self.files[path] = text
        except InputError as error:
            self.faults[path] = error.cause

    def within(self, part: str) -> dict[str, str]:
        """Paths by the names of their files."""
        return {PurePosixPath(path).stem: path for path in self.files if path.startswith(f"{part}/")}

    def title(self) -> Text:
        with at(file=COURSE_FILE):
            return Fields(parse_toml(self.files.get(COURSE_FILE, ""))).text("title") or Text(self.name, self.name)

    def source(self, name: str) -> Source:
        return Source.from_files(f"{self.name}/{name}", self.files)

    def questions(self, path: str) -> list[Question]:
        """One that states no topic takes the file's name for it."""
        topic, questions = PurePosixPath(path).stem, read_questions(self.files[path], path)
        return [each if each.topic_title or topic == NO_TOPIC else each.changed(topic=topic) for each in questions]


def read_folder(path: Path) -> Folder:
    folder = Folder(path.resolve().name)
    try:
        if path.is_file():
            return read_upload(path.name, _bytes_of(path, MAX_MEGABYTES * 2**20))
        for file in _files_of(path):
            folder.add(file.relative_to(path).as_posix(), _bytes_of(file, MAX_FILE_LENGTH))
    except OSError as error:
        raise InputError(f"{error.filename}: {error.strerror}", f"{error.filename}: файл не читается") from None
    return _filled(folder)


def check_size(data: bytes) -> None:
    if max(len(data), unpacked_size(data)) > MAX_MEGABYTES * 2**20:
        raise too_many(MAX_MEGABYTES, "MB in a course", "МБ в курсе")


def read_upload(file_name: str, data: bytes) -> Folder:
    """A zip of a course's folder or of its contents, or one file of a problem or of questions."""
    check_size(data)
    stem = re.sub(r"[^\w.-]+", "-", PurePosixPath(file_name).stem).strip("-.")[:60] or "course"
    members = unpack(data) if is_archive(data) else {f"{_part_for(data)}/{stem}.toml": data}
    paths = [path for path in map(PurePosixPath, sorted(members)) if not path.name.startswith(".")]
    root = _root(paths)
    folder = Folder(root.name if re.fullmatch(_NAME, root.name) else stem)
    for path in paths:
        inner = path.relative_to(root) if path.is_relative_to(root) else path
        if inner.parts[:1] and inner.parts[0] in (COURSE_FILE, *_PARTS):
            folder.add(str(inner), members[str(path)])
    return _filled(folder)


def write_zip(name: str, files: Mapping[str, str]) -> bytes:
    """The same files give the same bytes."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for path in sorted(files):
            member = zipfile.ZipInfo(f"{name}/{path}")
            member.external_attr = 0o644 << 16
            archive.writestr(member, files[path], zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def _root(paths: list[PurePosixPath]) -> PurePosixPath:
    roots = {path.parent for path in paths if path.name == COURSE_FILE and path.parent.name not in _PARTS}
    roots = roots or {path.parent.parent for path in paths if path.parent.name in _PARTS}
    if len(roots) > 1:
        raise InputError(
            "the archive holds several courses; zip each one apart",
            "в архиве несколько курсов; упакуйте каждый отдельно",
        )
    return next(iter(roots), PurePosixPath())


def _part_for(data: bytes) -> str:
    return "questions" if re.search(r"^[ \t]*\[\[ *question *\]\]", decode_text(data), re.MULTILINE) else "problems"


def _files_of(folder: Path) -> Iterator[Path]:
    for entry in sorted(folder.iterdir()):
        if entry.name in (COURSE_FILE, *_PARTS):
            found = sorted(entry.iterdir()) if entry.is_dir() else [entry]
            yield from (file for file in found if file.is_file() and not file.name.startswith("."))


def _bytes_of(path: Path, most: int) -> bytes:
    with path.open("rb") as stream:
        return stream.read(most + 1)


def _filled(folder: Folder) -> Folder:
    if not folder.files and not folder.faults:
        raise FormatError(
            "there is no course here: expected course.toml, or a folder “problems” or “questions”",
            "здесь нет курса: нужен файл course.toml либо папка «problems» или «questions»",
        )
    return folder
