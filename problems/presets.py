"""A course's ready assignments, and the manual's own variants."""

import csv
import io
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from problems import catalogue
from problems.errors import FormatError, at
from problems.fields import Fields, expect, parse_toml
from problems.source import read_file
from problems.text import Text


@dataclass(frozen=True, slots=True)
class ManualVariant:
    """`problem` is empty in a project's table."""

    number: int
    problem: str
    given: Mapping[str, str]


@dataclass(frozen=True, slots=True)
class QuestionDraw:
    count: int
    tag: str | None
    topic: str | None
    points: float


@dataclass(frozen=True, slots=True)
class ProblemDraw:
    """Each student gets one of the problems."""

    problems: tuple[str, ...]
    points: float


@dataclass(frozen=True, slots=True)
class Preset:
    id: str
    course: str
    title: Text
    summary: Text
    mode: str
    minutes: int | None
    variants: tuple[ManualVariant, ...]
    items: tuple[QuestionDraw | ProblemDraw, ...]


@cache
def presets(course_id: str) -> list[Preset]:
    folder = catalogue.course(course_id).folder
    return [read_preset(folder, path.stem) for path in sorted(folder.glob("assignments/*.toml"))]


def read_preset(folder: Path, name: str) -> Preset:
    file = f"assignments/{name}.toml"
    with at(file=file), Fields(parse_toml(read_file(folder, file))) as fields:
        return Preset(
            id=f"{folder.name}/{name}",
            course=folder.name,
            title=fields.text("title", required=True),
            summary=fields.text("summary"),
            mode=fields.one_of("mode", ("practice", "homework", "exam"), "homework"),
            minutes=fields.get("minutes", int, 0) or None,
            variants=read_variants(folder, fields.need("variants", str)) if "variants" in fields else (),
            items=tuple(map(_read_item, fields.items("item"))),
        )


def read_variants(folder: Path, name: str) -> tuple[ManualVariant, ...]:
    file = f"variants/{name}.csv"
    return parse_variants(file, read_file(folder, file))


def parse_variants(file: str, text: str) -> tuple[ManualVariant, ...]:
    """A table with a `variant` number, an optional `problem`, and a value for each given; empty cells are left out."""
    variants = []
    separator = max(",;\t", key=text.partition("\n")[0].count)
    for line, row in enumerate(csv.DictReader(io.StringIO(text), delimiter=separator), 2):
        cells = {key.strip(): value.strip() for key, value in row.items() if key and value and value.strip()}
        if not cells:
            continue
        if not cells.get("variant", "").isdecimal():
            with at(str(line), file=file):
                raise FormatError("“variant” must be a whole number", "в столбце «variant» нужно целое число")
        variants.append(ManualVariant(int(cells.pop("variant")), cells.pop("problem", ""), cells))
    return tuple(variants)


def _read_item(entry: Any) -> QuestionDraw | ProblemDraw:
    with at("item"), Fields(entry) as fields:
        if "problems" in fields:
            return ProblemDraw(tuple(expect(p, str) for p in fields.items("problems")), fields.positive("points") or 5)
        tag, topic = (fields.get(key, str, "") or None for key in ("tag", "topic"))
        return QuestionDraw(fields.need("questions", int), tag, topic, fields.positive("points") or 1)
