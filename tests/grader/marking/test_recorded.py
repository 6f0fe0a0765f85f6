"""Simulated papers keep their marks. The problems are frozen copies, so editing a shipped one changes nothing here.

After a deliberate change of the rules, run this module to write the new marks, and read the diff.
"""

import json
import lzma
from functools import cache
from pathlib import Path

import pytest

from grader.marking import Carried, mark_problem
from grader.policy import Policy
from problems.loading import load_problem
from problems.source import Source

FOLDER = Path(__file__).parent / "recorded"
RECORD = json.loads(lzma.decompress((FOLDER / "papers.json.xz").read_bytes()))
MARKS = FOLDER / "marks.txt"
# Each kind of credit has its own size, so that one cannot pass for another.
POLICY = Policy(follow_through=0.75, missing_unit=0.5, early_rounding=0.4)


@cache
def marks_of(problem_id):
    """A line for each paper, with every step that is not plainly correct."""
    problem, lines = load_problem(Source(problem_id, RECORD[problem_id]["files"])), []
    for place, paper in enumerate(RECORD[problem_id]["papers"]):
        own = {name: Carried(*carried) for name, carried in paper.get("own", {}).items()}
        result = mark_problem(
            problem, paper["given"], paper["answers"], "en", POLICY, asked=paper.get("asked"), own_givens=own
        )
        steps = [
            f"{name}={mark.verdict}:{mark.credit:g}" + (f":{mark.mistake}" if mark.mistake else "")
            for name, mark in result.steps.items()
            if (mark.verdict, mark.credit) != ("correct", 1)
        ]
        lines.append(" ".join([problem_id, str(place), paper["kind"], f"{result.score:.3f}", *steps]))
    return lines


@pytest.mark.parametrize("problem_id", RECORD)
def test_papers_keep_their_marks(problem_id):
    recorded = [line for line in MARKS.read_text("utf-8").splitlines() if line.split()[0] == problem_id]
    assert marks_of(problem_id) == recorded


if __name__ == "__main__":
    MARKS.write_text("".join(f"{line}\n" for problem_id in RECORD for line in marks_of(problem_id)), "utf-8")
