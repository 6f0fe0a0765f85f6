"""The whole text of one problem, so that a stored copy needs nothing else."""

import hashlib
import json
import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from problems import limits
from problems.decoding import decode_text
from problems.errors import FormatError, at
from problems.fields import too_many

COURSE_FILE = "course.toml"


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
        named = set(re.findall(r"""(?<=["'])[\w.-]+(?=["'])|\w+(?=\.\w)""", "\n".join(files.values())))
        extras = [f"tables/{path.name}" for path in sorted(folder.glob("tables/*.toml")) if path.stem in named]
        extras += [f"figures/{path.name}" for path in sorted(folder.glob("figures/*.svg")) if path.name in named]
        return cls(problem_id, files | {name: read_file(folder, name) for name in extras})

    @classmethod
    def from_json(cls, text: str) -> "Source":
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
