"""Checking every file of a course's folder."""

import tempfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path

from app.material.library.folders import Folder
from app.material.library.trial import check_step, try_problem
from generators.projects import draw_project_group
from problems import catalogue
from problems.errors import FormatError, InputError, at
from problems.fields import parse_toml, unknown
from problems.loading import load_problem, read_course_scope
from problems.model import Problem
from problems.presets import Preset, ProblemDraw, parse_variants, read_preset
from problems.projects.loading import load_project
from problems.projects.source import ProjectSource
from problems.solver import solve
from problems.source import COURSE_FILE
from problems.tables import read_table
from problems.values import read_givens
from question_bank.catalogue import questions as shipped_questions
from question_bank.kinds.computed import Computed
from question_bank.model import Question


def validate(folder: Folder) -> Iterator[tuple[str, InputError | None]]:
    """Each file with its first fault, if it has one."""
    yield from ((path, InputError(cause.en, cause.ru)) for path, cause in folder.faults.items())
    with tempfile.TemporaryDirectory() as scratch:
        for path, check in _Checks(folder, Path(scratch)).by_path().items():
            try:
                check()
                yield path, None
            except InputError as error:
                yield path, error


def warnings_about(folder: Folder, path: str) -> Sequence[InputError]:
    """What a file with no fault says that its author hardly meant."""
    names = {own: name for name, own in folder.within("problems").items()}
    return load_problem(folder.source(names[path])).warnings if path in names else ()


def describe(path: str, error: InputError, lang: str) -> str:
    """A fault's message, beginning with the file that was being checked."""
    return f"{path}: {error.message(lang).removeprefix(f'{path}: ')}"


class _Checks:
    def __init__(self, folder: Folder, scratch: Path) -> None:
        self.folder, self.seen = folder, dict[str, Question]()
        # Projects and ready assignments are read from a disk, and the folder may have come in a zip.
        self.disk = scratch / folder.name
        for path, text in folder.files.items():
            (self.disk / path).parent.mkdir(parents=True, exist_ok=True)
            (self.disk / path).write_bytes(text.encode())

    def by_path(self) -> dict[str, Callable[[], object]]:
        parts: dict[str, Callable[[str, str], object]] = {
            "tables": lambda name, path: read_table(name, parse_toml(self.folder.files[path])),
            "variants": lambda _, path: parse_variants(path, self.folder.files[path]),
            "problems": self.problem,
            "questions": self.questions,
            "projects": self.project,
            "assignments": self.assignment,
        }
        checks: dict[str, Callable[[], object]] = {COURSE_FILE: self.course} if COURSE_FILE in self.folder.files else {}
        for part, check in parts.items():
            checks |= {path: partial(check, name, path) for name, path in self.folder.within(part).items()}
        return checks

    def course(self) -> None:
        catalogue.read_course(self.disk)
        read_course_scope({COURSE_FILE: self.folder.files[COURSE_FILE]})

    def problem(self, name: str, path: str) -> None:
        source = self.folder.source(name)
        chain = load_problem(source).draw_from
        # One that draws from a project of this folder is tried when that project is.
        if not chain or chain.project.rpartition("/")[2] not in self.folder.within("projects"):
            try_problem(source)

    def questions(self, name: str, path: str) -> None:
        for question in self.folder.questions(path):
            with at("question", question.name):
                if self.seen.setdefault(question.name, question) is not question:
                    raise FormatError("another file has a question with this id", "такой id уже есть в другом файле")
                if isinstance(question.body, Computed):
                    check_step(question.body, self.find(question.body.problem))

    def project(self, name: str, path: str) -> None:
        draw_project_group(load_project(ProjectSource.from_folder(self.disk, f"{self.folder.name}/{name}")), 1, 0)

    def assignment(self, name: str, path: str) -> None:
        preset = read_preset(self.disk, name)
        # A shipped course keeps its questions apart from its folder.
        questions = list(self.seen.values()) or shipped_questions(self.folder.name)
        for number, draw in enumerate(preset.items, 1):
            with at("item", str(number)):
                if isinstance(draw, ProblemDraw):
                    for problem_id in draw.problems:
                        self.find(problem_id)
                    continue
                pool = sum(draw.tag in (None, *q.tags) and draw.topic in (None, q.topic) for q in questions)
                if not 0 < draw.count <= pool:
                    raise FormatError(
                        f"cannot draw {draw.count} questions from {pool}",
                        f"нельзя выбрать вопросов: {draw.count} из {pool}",
                    )
        self.manual_variants(preset)

    def manual_variants(self, preset: Preset) -> None:
        for row in preset.variants:
            with at("variants", str(row.number)):
                problem = self.find(row.problem)
                try:
                    solve(problem, read_givens(problem, row.given))
                except InputError as error:
                    raise FormatError(error.cause.en, error.cause.ru) from None

    def find(self, problem_id: str) -> Problem:
        own, (course, _, name) = self.folder.within("problems"), problem_id.rpartition("/")
        if name not in own or course != self.folder.name:
            with suppress(InputError):
                return catalogue.load(problem_id)
        if name not in own:
            with at("problem"):
                raise unknown(name[:100], own, "problem", "задачи")
        return load_problem(self.folder.source(name))
