"""The worked files of every kind of value."""

from functools import cache
from pathlib import Path

from generators.variants import draw_group
from question_bank.own_problems import find_problem

FOLDER = Path(__file__).parents[1] / "problems" / "kinds"
NAMES = sorted(path.stem for path in FOLDER.glob("*.toml"))


@cache
def worked(name):
    return find_problem(str(FOLDER / f"{name}.toml"))


@cache
def drawn(name):
    return draw_group(worked(name), 2, 1).variants
