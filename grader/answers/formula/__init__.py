"""A formula in the step's symbols: read by a bounded grammar into the author's tree, and compared by its values."""

from grader.answers.formula.differential import DifferentialEquation, judge_solution
from grader.answers.formula.families import Family, judge_family
from grader.answers.formula.judging import FormulaKey, UpTo, judge_formula
from grader.answers.formula.reading import FormulaReading, read_formula
from grader.answers.formula.scripts import read_script_formula
from grader.answers.formula.symbols import Symbol, Symbols

__all__ = [
    "DifferentialEquation",
    "Family",
    "FormulaKey",
    "FormulaReading",
    "Symbol",
    "Symbols",
    "UpTo",
    "judge_family",
    "judge_formula",
    "judge_solution",
    "read_formula",
    "read_script_formula",
]
