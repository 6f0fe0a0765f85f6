"""Another version of an entry's content, and whether papers that were set on the old one can be marked by it."""

from collections.abc import Sequence

from sqlalchemy import select

from app.assignments import contents
from app.assignments.contents import Snapshot, asked_steps, shown_problem
from app.assignments.models import Entry
from app.base.db import db
from app.material.library.sources import newest
from app.papers.facts.models import Part
from app.papers.kinds.base import Variant
from problems.errors import InputError
from problems.loading import load_problem
from problems.solver import solve
from problems.source import Source
from problems.values import read_givens
from question_bank.alignment import has_right_answer, realigned
from question_bank.model import Question


def newest_version(entry: Entry) -> Snapshot | None:
    """None if the library has nothing other than the key in use."""
    found = newest(entry)
    return found if found and found.digest != entry.key_digest else None


def check_lines_up(entry: Entry, key: Snapshot) -> None:
    variants = db.session.scalars(select(Part.variant).where(Part.entry_id == entry.id)).all()
    try:
        _CHECKS[entry.kind](entry, key, variants)
    except InputError as error:
        raise InputError(
            f"The papers cannot be marked by this key: {error.message('en')}. Change the key or drop the item.",
            f"По этому ключу работы проверить нельзя: {error.message('ru')}. Измените ключ или снимите пункт.",
        ) from error


def _check_question(entry: Entry, key: Snapshot, variants: Sequence[Variant]) -> None:
    shown, body = contents.question(entry.digest).body, Question.from_json(key.body).body
    if hopeless := sum(not has_right_answer(body, realigned(shown, body, variant)) for variant in variants):
        raise InputError(
            f"papers that were offered no right option: {hopeless}",
            f"работ, в которых не было ни одного верного ответа: {hopeless}",
        )


def _check_problem(entry: Entry, key: Snapshot, variants: Sequence[Variant]) -> None:
    shown, problem = shown_problem(entry), load_problem(Source.from_json(key.body))
    for name in (*shown.choices, *asked_steps(entry)):
        if name not in (problem.choices if name in shown.choices else problem.results):
            raise InputError(f"“{name}” is no longer asked", f"величина «{name}» больше не спрашивается")
        old, new = shown.quantity(name), problem.quantity(name)
        if old.unit != new.unit or old.options.keys() != new.options.keys():
            raise InputError(f"“{name}” has another unit or options", f"у «{name}» другая единица или другие ответы")
    for variant in variants:
        solve(problem, read_givens(problem, variant["given"]))


_CHECKS = {"question": _check_question, "problem": _check_problem}
