"""The shipped courses and their problems. Listing them compiles nothing."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path

from problems.errors import InputError, at
from problems.fields import Fields, parse_toml, unknown
from problems.givens import given_entries
from problems.loading import load_problem
from problems.model import Problem
from problems.source import COURSE_FILE, Source, read_file
from problems.steps.reading import step_entries
from problems.text import Text

COURSES = Path(__file__).parent / "courses"


@dataclass(frozen=True, slots=True)
class Course:
    """`problems` are ids, in the order of teaching; `manual` credits the source."""

    id: str
    title: Text
    summary: Text
    manual: Text
    folder: Path
    problems: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Entry:
    id: str
    title: Text
    topic: Text
    statement: Text
    given: tuple[str, ...]
    results: tuple[str, ...]


def read_course(folder: Path) -> Course:
    with at(file=COURSE_FILE):
        fields = Fields(parse_toml(read_file(folder, COURSE_FILE)))
        present = sorted(path.stem for path in folder.glob("problems/*.toml"))
        names = dict.fromkeys([name for name in fields.items("order") if name in present] + present)
        problems = tuple(f"{folder.name}/{name}" for name in names)
        title = fields.text("title", required=True)
        return Course(folder.name, title, fields.text("summary"), fields.text("manual"), folder, problems)


@cache
def courses() -> list[Course]:
    return [read_course(path.parent) for path in sorted(COURSES.glob(f"*/{COURSE_FILE}"))]


def course(course_id: str) -> Course:
    by_id = {course.id: course for course in courses()}
    if course_id not in by_id:
        raise _not_found(course_id, list(by_id), "course", "курса")
    return by_id[course_id]


def problem_ids() -> list[str]:
    return [problem_id for course in courses() for problem_id in course.problems]


@cache
def entry(problem_id: str) -> Entry:
    name = f"problems/{problem_id.partition('/')[2]}.toml"
    with at(file=name):
        document = Fields(parse_toml(read_file(_folder_of(problem_id), name)))
        return Entry(
            id=problem_id,
            title=document.text("title"),
            topic=document.text("topic"),
            statement=document.text("statement"),
            given=tuple(name for name, given in given_entries(document) if not given.get("hidden")),
            results=tuple(step["name"] for step in step_entries(document) if not step.get("hidden")),
        )


def entries() -> list[Entry]:
    return [entry(problem_id) for problem_id in problem_ids()]


@cache
def source(problem_id: str) -> Source:
    return Source.from_folder(_folder_of(problem_id), problem_id)


def load(problem_id: str) -> Problem:
    return load_problem(source(problem_id))


def _folder_of(problem_id: str) -> Path:
    for course in courses():
        if problem_id in course.problems:
            return course.folder
    raise _not_found(problem_id, problem_ids(), "problem", "задачи")


def _not_found(name: str, known: list[str], en: str, ru: str) -> InputError:
    cause = unknown(name[:100], known, en, ru).cause
    return InputError(cause.en, cause.ru)
