"""From papers to one PDF, a few papers at a time, so that memory does not grow with the group."""

import json
import shutil
import subprocess
import sys
import threading
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, Self

from app.assignments.models import Assignment
from app.papers.facts.models import Attempt
from app.printing import wording
from app.printing.documents import Writer
from app.printing.pictures import Pictures
from app.printing.tree import plain, tree
from problems.presentation.markup import rich_text
from problems.text import Lang

# Typst's memory follows the amount of data more closely than the count of papers.
CHUNK_CHARACTERS = 110_000
_SECONDS_A_STEP = 600
_HERE = Path(__file__).parent
_ONE_AT_A_TIME = threading.Lock()


@dataclass(frozen=True, slots=True)
class Order:
    document: str
    lang: Lang
    tables: bool = True
    two_sided: bool = True

    @classmethod
    def stored(cls, fields: Mapping[str, Any]) -> Self:
        """An old order may ask for formulas, which the assignment's rule now decides."""
        return cls(**{name: value for name, value in fields.items() if name != "method"})


@dataclass(frozen=True, slots=True)
class Pdf:
    content: bytes
    pages: int


def print_papers(
    assignment: Assignment, papers: Sequence[Attempt], order: Order, on_progress: Callable[[int], None] = lambda _: None
) -> Pdf:
    with TemporaryDirectory(prefix="stepmark-print-") as name:
        folder = Path(name)
        for template in (_HERE / "typst").glob("*.typ"):
            shutil.copyfile(template, folder / template.name)
        _write_heading(folder, assignment, order)
        writer, done = Writer(order.lang, Pictures(folder), order.tables), 0
        for chunk in _chunks(json.dumps(writer.paper(paper, order.document), ensure_ascii=False) for paper in papers):
            (folder / "data.json").write_text(f"[{','.join(chunk)}]", "utf-8")
            _typeset("compile", folder)
            done += len(chunk)
            on_progress(done)
        pages = int(_typeset("merge", folder))
        return Pdf((folder / "whole.pdf").read_bytes(), pages)


def _write_heading(folder: Path, assignment: Assignment, order: Order) -> None:
    heading = {
        "document": order.document,
        "lang": order.lang,
        "two_sided": order.two_sided,
        "title": plain(assignment.title[order.lang]),
        "group": plain(assignment.group.name),
        "facts": wording.facts(assignment, order.lang),
        "instructions": tree(rich_text(assignment.instructions, order.lang)),
        "words": wording.words(assignment, order.lang),
    }
    (folder / "job.json").write_text(json.dumps(heading), "utf-8")


def _chunks(papers: Iterable[str]) -> Iterator[list[str]]:
    chunk: list[str] = []
    for paper in papers:
        if chunk and sum(map(len, chunk)) + len(paper) > CHUNK_CHARACTERS:
            yield chunk
            chunk = []
        chunk.append(paper)
    yield chunk


def _typeset(step: str, folder: Path) -> bytes:
    command = [sys.executable, "-P", str(_HERE / "typesetter.py"), step, str(folder)]
    with _ONE_AT_A_TIME:
        result = subprocess.run(command, capture_output=True, timeout=_SECONDS_A_STEP, check=False)
    if result.returncode:
        raise RuntimeError(f"typesetting failed: {result.stderr.decode(errors='replace')[-2000:]}")
    return result.stdout
