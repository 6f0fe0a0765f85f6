"""`stepmark grade`: mark papers step by step."""

import argparse
from collections.abc import Callable
from functools import partial

from app.cli.lines import Line, add_file_argument, lang_field, run_batch, text_field
from app.cli.own import printed_field, problem_finder
from grader.marking import mark_problem
from problems.model import Problem


def configure(parser: argparse.ArgumentParser) -> None:
    add_file_argument(parser, 'lines of {"problem", "given", "answers", "lang"}')


def run(args: argparse.Namespace) -> int:
    return run_batch(args.file, partial(_grade_line, problem_finder()))


def _grade_line(find: Callable[[str], Problem], line: Line) -> Line:
    problem, lang = find(text_field(line, "problem")), lang_field(line)
    result = mark_problem(problem, printed_field(line, "given"), printed_field(line, "answers"), lang)
    steps = {
        name: {
            "verdict": mark.verdict,
            "credit": mark.credit,
            "mistake": mark.mistake,
            "feedback": mark.feedback[lang],
            "read_as": mark.read_as,
        }
        for name, mark in result.steps.items()
    }
    return {"score": result.score, "steps": steps}
