"""Snapshots of problems and questions, so that no later edit or upgrade changes what a student saw."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Protocol

from sqlalchemy import select

from app.assignments.models import Content, Entry
from app.base.db import db
from problems.loading import load_problem
from problems.model import Problem
from problems.presentation.statement import steps_with_formula
from problems.source import Source
from question_bank.model import Question


@dataclass(frozen=True, slots=True)
class Snapshot:
    kind: str
    digest: str
    body: str

    @classmethod
    def of_problem(cls, source: Source) -> "Snapshot":
        return cls("problem", source.digest, source.to_json())

    @classmethod
    def of_question(cls, question: Question) -> "Snapshot":
        return cls("question", question.digest, question.to_json())


def store(snapshots: Iterable[Snapshot]) -> None:
    rows = [{"digest": snapshot.digest, "kind": snapshot.kind, "body": snapshot.body} for snapshot in snapshots]
    db.session.execute(db.insert(Content).on_conflict_do_nothing(), rows)


# A digest names one text for ever, so these caches never go stale.
@lru_cache(maxsize=256)
def problem_source(digest: str) -> Source:
    return Source.from_json(_body(digest))


@lru_cache(maxsize=2048)
def question(digest: str) -> Question:
    return Question.from_json(_body(digest))


class Shown(Protocol):
    """An entry of a pool, or a part of one student's paper."""

    @property
    def digest(self) -> str: ...

    @property
    def asked(self) -> list[str] | None: ...

    @property
    def with_formula(self) -> list[str] | None: ...


def problem(digest: str) -> Problem:
    return load_problem(problem_source(digest))


def shown_problem(shown: Shown) -> Problem:
    return problem(shown.digest)


def key_problem(entry: Entry) -> Problem:
    return problem(entry.key_digest)


def asked_steps(shown: Shown) -> Sequence[str]:
    return shown.asked or shown_problem(shown).results


def asked_formulas(shown: Shown) -> list[str]:
    """The asked steps whose formula is asked for too, by their author or by the teacher."""
    problem, switched = shown_problem(shown), shown.with_formula or ()
    wanted = (name for name in asked_steps(shown) if name in switched or problem.steps[name].ask_formula)
    return [name for name in wanted if name in steps_with_formula(problem)]


def _body(digest: str) -> str:
    return db.session.scalars(select(Content.body).where(Content.digest == digest)).one()
