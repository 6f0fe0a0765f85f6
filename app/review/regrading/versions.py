"""Another version of an entry's content, and whether papers that were set on the old one can be marked by it."""

from collections.abc import Sequence

from sqlalchemy import select

from app.assignments import contents
from app.assignments.contents import Snapshot
from app.assignments.models import Entry
from app.base.db import db
from app.material.library.sources import newest
from app.papers.facts.models import Part
from app.papers.kinds.base import Variant
from problems.errors import InputError
from problems.loading import load_problem
from problems.source import Source
from problems.versions import check_can_mark
from question_bank.alignment import has_right_answer, realigned
from question_bank.model import Question


def newest_version(entry: Entry) -> Snapshot | None:
    """None if the library has nothing other than the key in use."""
    found = newest(entry)
    return found if found and found.digest != entry.key_digest else None


def check_lines_up(entry: Entry, key: Snapshot) -> None:
    by_text: dict[str, list[Variant]] = {entry.digest: []}
    for own_digest, variant in db.session.execute(select(Part.own_digest, Part.variant).filter_by(entry_id=entry.id)):
        by_text.setdefault(own_digest or entry.digest, []).append(variant)
    try:
        for digest, variants in by_text.items():
            _CHECKS[entry.kind](entry, digest, key, variants)
    except InputError as error:
        raise InputError(
            f"The papers cannot be marked by this key: {error.message('en')}. Change the key or drop the item.",
            f"По этому ключу работы проверить нельзя: {error.message('ru')}. Измените ключ или снимите пункт.",
        ) from error


def _check_question(entry: Entry, digest: str, key: Snapshot, variants: Sequence[Variant]) -> None:
    shown, body = contents.question(digest).body, Question.from_json(key.body).body
    if hopeless := sum(not has_right_answer(body, realigned(shown, body, variant)) for variant in variants):
        raise InputError(
            f"papers that were offered no right option: {hopeless}",
            f"работ, в которых не было ни одного верного ответа: {hopeless}",
        )


def _check_problem(entry: Entry, digest: str, key: Snapshot, variants: Sequence[Variant]) -> None:
    shown, problem = contents.problem(digest), load_problem(Source.from_json(key.body))
    givens = [variant["given"] for variant in variants]
    check_can_mark(shown, problem, entry.asked or shown.results, givens, entry.with_formula or ())


_CHECKS = {"question": _check_question, "problem": _check_problem}
