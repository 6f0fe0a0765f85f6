"""`stepmark grade`: mark papers step by step."""

import argparse

from app.cli.lines import Line, add_file_argument, lang_field, run_batch, text_field, values_field
from grader.marking import mark_problem
from problems import catalogue


def configure(parser: argparse.ArgumentParser) -> None:
    add_file_argument(parser, 'lines of {"problem", "given", "answers", "lang"}')


def run(args: argparse.Namespace) -> int:
    return run_batch(args.file, _grade_line)


def _grade_line(line: Line) -> Line:
    problem, lang = catalogue.load(text_field(line, "problem")), lang_field(line)
    result = mark_problem(problem, values_field(line, "given"), values_field(line, "answers"), lang)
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
