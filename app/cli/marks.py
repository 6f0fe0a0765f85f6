"""`stepmark marks`: every marked attempt of an installation."""

import argparse
from collections.abc import Iterator

from sqlalchemy import select

from app.assignments.models import Assignment
from app.base.db import db
from app.cli.installation import add_data_argument, opened
from app.cli.lines import Line, add_json_flag, print_line, print_table
from app.papers.facts import answers
from app.papers.facts.answers import Typed
from app.papers.facts.models import Attempt
from app.papers.facts.queries import GROUP_PARTS, papers_of
from app.papers.marks.owed import catch_up_fully
from app.papers.marks.standing import standings
from app.projects import progress


def configure(parser: argparse.ArgumentParser) -> None:
    add_data_argument(parser)
    add_json_flag(parser)


def run(args: argparse.Namespace) -> int:
    with opened(args.data, create=False):
        catch_up_fully()
        if args.json:
            for line in lines():
                print_line(line)
        else:
            names = ("group", "assignment", "student", "attempt")
            rows = [[*(line[name] for name in names), f"{line['score']:.1%}"] for line in lines()]
            print_table((*names, "score"), rows)
    return 0


def lines() -> Iterator[Line]:
    stages = {cell.paper: row for row in progress.where() for cell in row.done}
    for assignment in db.session.scalars(select(Assignment).order_by(Assignment.group_id, Assignment.id)).all():
        papers = [paper for paper in papers_of(assignment, GROUP_PARTS) if paper.score is not None]
        typed = answers.latest_of_many([paper.id for paper in papers])
        counted = {standing.counted for standing in standings(papers, for_teacher=True)}
        for paper in papers:
            yield {
                "group": assignment.group.name,
                "student": paper.student.name,
                "assignment": assignment.title["en"],
                "attempt": paper.number,
                "counts": paper in counted,
                "score": round(paper.score or 0.0, 6),
                "provisional": paper.is_provisional,
                "answers": _answers(paper, typed[paper.id]),
            } | (_project(stages[paper]) if paper in stages else {})


def _project(row: progress.Progress) -> Line:
    return {"project": row.enrolment.project.title["en"], "project_score": round(row.score or 0.0, 6)}


def _answers(paper: Attempt, typed: dict[str, Typed]) -> dict[str, dict[str, str]]:
    items = {}
    for part in paper.parts:
        # The same problem may stand twice on a paper.
        name = f"{part.entry.ref}#{part.position}" if part.entry.ref in items else part.entry.ref
        items[name] = {field: answer.text for field, answer in sorted(answers.of_part(typed, part.position).items())}
    return items
