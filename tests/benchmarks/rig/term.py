"""A term of stored work for many groups: one group does it, and SQL copies that group's rows."""

from random import Random

import sqlalchemy as sa

from app.base import clock
from app.base.db import Base, db
from app.base.jobs.running import run_owed
from app.papers.facts import answers
from app.papers.facts.queries import GROUP_FACTS, papers_of
from tests.benchmarks.rig.sitting import honest_answers
from tests.support.papers import hand_in, make_control_work

DRAFTS = 2
_UNIQUE_TEXTS = ("login", "code_digest")


def work_a_term(group, assignments):
    """Marked and released papers, each answer after two drafts. One student misses each. Gives the last assignment."""
    for number in range(assignments):
        assignment = make_control_work(group, released_at=clock.now())
        for paper in papers_of(assignment, *GROUP_FACTS)[:-1]:
            typed = honest_answers(paper, Random(f"{number}/{paper.student.position}"))
            drafts = [answers.Typed(field, text[:n], "ru", n) for field, text in typed.items() for n in range(DRAFTS)]
            answers.append(paper.id, drafts, clock.now())
            hand_in(paper, typed, "ru")
    run_owed()
    return assignment


def last_ids():
    tables = (table for table in Base.metadata.sorted_tables if "id" in table.c)
    return {table: db.session.scalar(sa.func.max(table.c.id).select()) or 0 for table in tables}


def copy_rows(originals, times):
    """Copy every row that existed when `last_ids` gave `originals`, with its references."""
    shifts = {table: last + originals[table] * sa.bindparam("copy") for table, last in last_ids().items()}
    for table in Base.metadata.sorted_tables:
        owner = next(iter(table.primary_key))
        if last := originals.get(_numbered_by(owner)):
            copies = sa.select(*(_copied(column, shifts) for column in table.c)).where(owner <= last)
            db.session.execute(table.insert().from_select(table.c, copies), [{"copy": n} for n in range(times)])
    db.session.commit()


def _numbered_by(column):
    return column.table if column.name == "id" else next((key.column.table for key in column.foreign_keys), None)


def _copied(column, shifts):
    if column.name in _UNIQUE_TEXTS:
        return column + "/" + sa.cast(shifts[column.table], sa.Text)
    return column + shifts[table] if (table := _numbered_by(column)) in shifts else column
