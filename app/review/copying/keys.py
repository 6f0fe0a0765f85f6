"""A group's right answers to one problem, kept between checks, so that checking a paper does not load the group."""

import threading
from collections.abc import Callable, Collection, Mapping
from functools import lru_cache
from typing import NamedTuple

from flask import current_app
from sqlalchemy import func, select

from app.assignments.contents import key_problem
from app.base.db import db
from app.papers.facts.models import Attempt, Part
from grader.copying import Variants
from problems.model import Problem
from problems.text import Lang

MOST_KEPT = 64

_lock = threading.Lock()


class Source(NamedTuple):
    attempt_id: int
    steps: tuple[str, ...]


class _GroupKeys:
    """It relies on two facts: a part's givens never change, and a part's id is never used again."""

    def __init__(self, entry_id: int, problem: Problem) -> None:
        self._is_ours = Part.entry_id == entry_id
        self.variants = Variants(problem)
        self.part_ids: list[int] = []
        self.places: dict[int, int] = {}
        self.gone: list[int] = []
        self._summary = (0, 0)

    def catch_up(self) -> None:
        """With papers that were dealt or deleted since the last check."""
        summary = db.session.execute(select(func.count(), func.sum(Part.id)).where(self._is_ours)).one()
        if tuple(summary) == self._summary:
            return
        present = set(db.session.scalars(select(Part.id).where(self._is_ours)))
        if new := present - self.places.keys():
            rows = db.session.execute(select(Part.id, Part.variant).where(self._is_ours, Part.id >= min(new))).all()
            rows = [row for row in rows if row.id in new]
            self.variants.add([row.variant["given"] for row in rows])
            self.places |= {row.id: place for place, row in enumerate(rows, len(self.part_ids))}
            self.part_ids += [row.id for row in rows]
        self.gone = [place for part_id, place in self.places.items() if part_id not in present]
        self._summary = (len(present), sum(present))


def source_of(part: Part, texts: Mapping[str, tuple[str, Lang]], strays: Collection[str]) -> Source | None:
    """The classmate's paper on whose variant this part was worked, if there is one."""
    papers = select(Attempt.id).where(Attempt.student_id == part.attempt.student_id)
    parts = db.session.scalars(select(Part.id).where(Part.attempt_id.in_(papers))).all()
    with _lock:
        keys = _kept()(part.entry_id, key_problem(part.entry))
        keys.catch_up()
        if part.id not in keys.places:  # The paper has just been deleted.
            return None
        own = [keys.places[part_id] for part_id in parts if part_id in keys.places]
        matches = keys.variants.sources_of(keys.places[part.id], texts, strays, ignored=[*own, *keys.gone])
        steps = {keys.part_ids[match.variant]: match.steps for match in matches}
    if not steps:
        return None
    # Where several share a variant, the one who began first is named.
    sharing = select(Part.id, Part.attempt_id).join(Part.attempt).where(Part.id.in_(steps))
    first = db.session.execute(sharing.order_by(Attempt.started_at.asc().nulls_last(), Attempt.id).limit(1)).first()
    return Source(first.attempt_id, steps[first.id]) if first else None


def _kept() -> Callable[[int, Problem], _GroupKeys]:
    """A corrected key is another problem, and so gets keys of its own."""
    return current_app.extensions.setdefault("group keys", lru_cache(MOST_KEPT)(_GroupKeys))
