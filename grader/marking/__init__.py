"""Marking a problem from its step graph. docs/marking.md gives the rules.

A paper is read (`entries`), walked step by step (`walk`, `judging`, `loops`), looked at again as a whole (`review`),
and its wrong steps are diagnosed (`diagnosis`) and explained (`feedback`).
"""

from grader.marking.marks import mark_problem
from grader.marking.results import Carried, ProblemMark, StepMark

__all__ = ["Carried", "ProblemMark", "StepMark", "mark_problem"]
