"""`stepmark sample`: add a sample class with marked attempts."""

import argparse

from sqlalchemy import select

from app.base.db import db
from app.cli.installation import add_data_argument, opened
from app.people.identity.models import Teacher
from app.running.sample.operations import FINISHED, add_sample_class
from problems.text import LANGUAGES


def configure(parser: argparse.ArgumentParser) -> None:
    add_data_argument(parser)
    parser.add_argument("--lang", choices=LANGUAGES, default="en", help="the language of its names and answers")


def run(args: argparse.Namespace) -> int:
    with opened(args.data):
        administrator = db.session.scalar(select(Teacher).where(Teacher.is_admin).order_by(Teacher.id).limit(1))
        group = add_sample_class(administrator, args.lang)
        db.session.commit()
        print(f"Added “{group.name}”: {len(group.students)} simulated students, {FINISHED} with a marked control work.")
    return 0
