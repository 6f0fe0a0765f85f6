"""The whole text of one problem, so that a stored copy needs nothing else."""

import hashlib
import json
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path, PurePosixPath
from typing import Self

from problems import limits
from problems.decoding import decode_text
from problems.errors import FormatError, at
from problems.fields import too_many

COURSE_FILE = "course.toml"
_EXTRAS = ("tables/*.toml", "figures/*.svg")


@dataclass(frozen=True, eq=False)
class Source:
    """`files` is keyed by paths within a course folder: the problem's own file, its tables and its figure."""

    id: str
    files: Mapping[str, str]

    @classmethod
    def single(cls, problem_id: str, text: str) -> "Source":
        return cls(problem_id, {_main_file(problem_id): text})

    @classmethod
    def from_folder(cls, folder: Path, problem_id: str) -> "Source":
        """A problem of a course folder, with the tables and the figure that it names."""
        main = _main_file(problem_id)
        files = {
            name: read_file(folder, name) for name in (main, COURSE_FILE) if name == main or (folder / name).exists()
        }
        present = (f"{path.parent.name}/{path.name}" for pattern in _EXTRAS for path in folder.glob(pattern))
        return cls(
            problem_id, files | {name: read_file(folder, name) for name in named_extras(files.values(), present)}
        )

    @classmethod
    def from_file(cls, path: Path) -> "Source":
        """A problem's file, alone or in its place in a course folder."""
        folder = path.resolve().parent
        if folder.name == "problems":
            return cls.from_folder(folder.parent, f"{folder.parent.name}/{path.stem}")
        return cls.single(path.stem, read_file(folder, path.name))

    @classmethod
    def from_files(cls, problem_id: str, course_files: Mapping[str, str]) -> "Source":
        """The same as `from_folder`, out of a larger set of files."""
        files = {name: course_files[name] for name in (_main_file(problem_id), COURSE_FILE) if name in course_files}
        return cls(
            problem_id, files | {name: course_files[name] for name in named_extras(files.values(), course_files)}
        )

    @classmethod
    def from_json(cls, text: str) -> Self:
        stored = json.loads(text)
        return cls(stored["id"], stored["files"])

    def to_json(self) -> str:
        return json.dumps({"id": self.id, "files": dict(self.files)}, ensure_ascii=False, sort_keys=True)

    @property
    def main_file(self) -> str:
        return _main_file(self.id)

    @cached_property
    def digest(self) -> str:
        return hashlib.sha256(self.to_json().encode(errors="replace")).hexdigest()

    def __hash__(self) -> int:
        return hash(self.digest)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Source) and self.digest == other.digest


def named_extras(texts: Iterable[str], present: Iterable[str]) -> list[str]:
    """Those of the present tables and figures that the texts mention."""
    named = set(re.findall(r"""(?<=["'])[\w.-]+(?=["'])|\w+(?=\.\w)""", "\n".join(texts)))
    paths = (path for path in map(PurePosixPath, sorted(present)) if any(map(path.match, _EXTRAS)))
    return [str(path) for path in paths if (path.stem if path.suffix == ".toml" else path.name) in named]


def read_file(folder: Path, name: str) -> str:
    with at(file=name):
        try:
            if (folder / name).stat().st_size > 4 * limits.FILE_CHARACTERS:
                raise too_many(limits.FILE_CHARACTERS, "characters", "знаков")
            return decode_text((folder / name).read_bytes())
        except OSError as error:
            raise FormatError(f"cannot be read: {error.strerror}", "файл не читается") from None


def _main_file(problem_id: str) -> str:
    return f"problems/{problem_id.rpartition('/')[2]}.toml"
