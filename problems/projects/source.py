"""The whole text of a project, and the stages that its file lists."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from problems import limits
from problems.errors import FormatError, at
from problems.fields import Fields, check_option_id, expect, parse_toml, too_many
from problems.repetition import repeat_entry
from problems.source import Source, named_extras, read_file


@dataclass(frozen=True, slots=True)
class StageEntry:
    """One `[[stage]]`, which may stand for several: `problems` maps each stage's name to its problem's id."""

    problems: dict[str, str]
    fields: Fields


class ProjectSource(Source):
    """The project's file and its variants, with every file of its problems."""

    @classmethod
    def from_folder(cls, folder: Path, project_id: str) -> "ProjectSource":
        main = cls(project_id, {}).main_file
        files = {main: read_file(folder, main)}
        with at(file=main):
            document = Fields(parse_toml(files[main]))
            for entry in stage_entries(document, project_id):
                for problem_id in entry.problems.values():
                    files |= Source.from_folder(folder, problem_id).files
            named = named_extras(files.values(), (f"tables/{path.name}" for path in folder.glob("tables/*.toml")))
            if variants := variants_file(document):
                named.append(variants)
        return cls(project_id, files | {name: read_file(folder, name) for name in named})

    @property
    def main_file(self) -> str:
        return f"projects/{self.id.rpartition('/')[2]}.toml"


def variants_file(document: Fields) -> str | None:
    with at("variants"):
        return f"variants/{check_option_id(document.raw('variants'))}.csv" if "variants" in document else None


def stage_entries(document: Fields, project_id: str) -> Iterator[StageEntry]:
    course, count = project_id.rpartition("/")[0], 0
    for number, written in enumerate(document.items("stage"), 1):
        with at("stage", str(number)):
            entries = [_stage_entry(Fields(entry), course) for entry in repeat_entry(written)]
            count += sum(len(entry.problems) for entry in entries)
            if count > limits.STAGES:
                raise too_many(limits.STAGES, "stages", "этапов")
        yield from entries


def _stage_entry(fields: Fields, course: str) -> StageEntry:
    problems = [_problem_name(written, course) for written in fields.items("problem")]
    if not problems:
        raise FormatError("a stage needs a problem", "у этапа должна быть задача")
    if len(set(problems)) < len(problems) or (len(problems) != 1 and "name" in fields):
        raise FormatError(
            "a list of problems takes no “name” and no problem twice; use “suffix” or another stage",
            "у списка задач нет «name», и задачи в нём не повторяются; задайте «suffix» или ещё один этап",
        )
    suffix = f"-{fields.need('suffix', str)}" if "suffix" in fields else ""
    names = [check_option_id(fields.get("name", str, problem) + suffix) for problem in problems]
    ids = [f"{course}/{problem}" if course else problem for problem in problems]
    return StageEntry(dict(zip(names, ids, strict=True)), fields)


def _problem_name(written: Any, course: str) -> str:
    with at("problem"):
        return check_option_id(expect(written, str).removeprefix(f"{course}/"))
