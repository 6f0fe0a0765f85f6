"""`stepmark questions list`."""

import argparse

from app.cli.lines import add_json_flag, print_line, print_table
from question_bank import catalogue


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--course", choices=catalogue.courses(), help="only this course's questions")
    add_json_flag(parser)


def run(args: argparse.Namespace) -> int:
    questions = catalogue.questions(args.course)
    if not args.json:
        rows = [(question.id, question.type, question.topic, ", ".join(question.tags)) for question in questions]
        print_table(("question", "type", "topic", "tags"), rows)
        return 0
    for question in questions:
        print_line(
            {
                "question": question.id,
                "course": question.course,
                "type": question.type,
                "topic": question.topic,
                "tags": question.tags,
                "text": question.text.to_json(),
                "model_labelled": question.model_labelled,
            }
        )
    return 0
