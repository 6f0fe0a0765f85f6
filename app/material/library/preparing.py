"""Working out, with no database, everything that new material needs. What is left is only to write it."""

from dataclasses import dataclass, field
from typing import Any

from app.assignments.contents import Snapshot
from app.material.library import texts
from app.material.library.models import PROBLEM, QUESTION
from app.material.library.naming import Names, figure_path
from app.material.library.standalone import standalone
from app.material.library.texts import Content
from problems.fields import Fields, parse_toml
from problems.source import COURSE_FILE, Source
from problems.text import Text
from problems.writing import write_problem
from question_bank.model import Question, read_question

PROBLEM_POINTS = 5.0
_LONGEST_TITLE = 300


@dataclass(frozen=True, slots=True)
class Prepared:
    """A version of a piece, as its columns. With no snapshot, it is a draft that could not be published."""

    kind: str
    name: str
    text: str
    title: Text
    snapshot: Snapshot | None = None
    images: dict[str, Any] = field(default_factory=dict)
    topic: Text = field(default_factory=Text)
    points: float = 1.0

    @property
    def size(self) -> int:
        return len(self.text) + 2 * len(self.snapshot.body if self.snapshot else "")


@dataclass
class Delivery:
    """Material on its way into a course, which need not exist yet.

    `files` and `names` begin as what the course has. `changed_files` and `pieces` are what is to be written.
    """

    slug: str
    title: Text
    files: dict[str, str] = field(default_factory=dict)
    names: dict[str, Names] = field(default_factory=lambda: {PROBLEM: Names(), QUESTION: Names()})
    changed_files: dict[str, str] = field(default_factory=dict)
    pieces: list[Prepared] = field(default_factory=list)

    def put_files(self, files: dict[str, str]) -> None:
        self.changed_files |= files
        self.files |= files

    def retitle(self, title: Text) -> None:
        self.title = title
        self.put_files({COURSE_FILE: retitled(self.files.get(COURSE_FILE, ""), title)})

    def add_copy(self, original: Content) -> None:
        """It never takes the place of a piece that the course has."""
        name = self.names[kind_of(original)].take(original.id.rpartition("/")[2])
        self.pieces.append(prepare(name, self.adopted(name, original)))

    def adopted(self, name: str, original: Content) -> Content:
        """Another course's problem or question as one of this course."""
        if isinstance(original, Question):
            data = {key: value for key, value in original.to_data().items() if key != "course"}
            return read_question(data | {"id": name})
        document = standalone(original)
        if figure := document.get("figure"):
            svg = original.files[f"figures/{figure['file']}"]
            path = figure_path(figure["file"], svg, self.files.get)
            self.put_files({path: svg})
            figure["file"] = path.removeprefix("figures/")
        is_same = document == parse_toml(text := original.files[original.main_file])
        return self.source_of(name, text if is_same else write_problem(document))

    def source_of(self, name: str, text: str) -> Source:
        own = Source.single(f"{self.slug}/{name}", text)
        return Source.from_files(own.id, self.files | dict(own.files))


def prepare(name: str, content: Content) -> Prepared:
    text, images = texts.working_text(content)
    if isinstance(content, Source):
        document = Fields(parse_toml(text))
        title, topic, points = document.text("title"), document.text("topic"), PROBLEM_POINTS
    else:
        title, topic = content.title or content.text, content.topic_title
        points = content.points if content.carries_marks else 0.0
    return Prepared(kind_of(content), name, text, short_title(title), snapshot_of(content), images, topic, points)


def kind_of(content: Content) -> str:
    return PROBLEM if isinstance(content, Source) else QUESTION


def snapshot_of(content: Content) -> Snapshot:
    return Snapshot.of_problem(content) if isinstance(content, Source) else Snapshot.of_question(content)


def short_title(title: Text) -> Text:
    return Text(*(words.replace("\0", "")[:_LONGEST_TITLE] for words in (title.en, title.ru)))


def retitled(course_file: str, title: Text) -> str:
    return write_problem(parse_toml(course_file) | {"title": title.en if title.en == title.ru else title.to_json()})
