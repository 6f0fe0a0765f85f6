"""The worked files of every kind of value."""

from functools import cache

from generators.variants import draw_group
from question_bank.own_problems import find_problem
from tests.support.kind_files import KIND_FILES

NAMES = sorted(KIND_FILES)


@cache
def worked(name):
    return find_problem(str(KIND_FILES[name]))


@cache
def drawn(name):
    return draw_group(worked(name), 2, 1).variants
