"""The shipped projects. Listing them compiles nothing."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path

from problems.catalogue import course, courses
from problems.errors import at
from problems.fields import Fields, parse_toml, unknown
from problems.projects.loading import load_project
from problems.projects.model import Project
from problems.projects.source import ProjectSource, stage_entries
from problems.source import read_file
from problems.text import Text


@dataclass(frozen=True, slots=True)
class ProjectEntry:
    """`stages` maps each stage's name to its problem's id."""

    id: str
    title: Text
    summary: Text
    stages: dict[str, str]


def project_ids() -> list[str]:
    return [f"{each.id}/{path.stem}" for each in courses() for path in sorted(each.folder.glob("projects/*.toml"))]


@cache
def entry(project_id: str) -> ProjectEntry:
    file = ProjectSource(project_id, {}).main_file
    with at(file=file):
        document = Fields(parse_toml(read_file(_folder_of(project_id), file)))
        stages = {name: id_ for each in stage_entries(document, project_id) for name, id_ in each.problems.items()}
        return ProjectEntry(project_id, document.text("title"), document.text("summary"), stages)


def entries() -> list[ProjectEntry]:
    return [entry(project_id) for project_id in project_ids()]


@cache
def source(project_id: str) -> ProjectSource:
    return ProjectSource.from_folder(_folder_of(project_id), project_id)


def load(project_id: str) -> Project:
    return load_project(source(project_id))


def _folder_of(project_id: str) -> Path:
    if project_id not in project_ids():
        raise unknown(project_id[:100], project_ids(), "project", "проекта")
    return course(project_id.partition("/")[0]).folder
