"""A paper for a teacher to try. It is on no assignment, and neither it nor its answers are stored."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from sqlalchemy import select

from app.assignments import contents
from app.assignments.models import Assignment, Content, Entry, Item, Mode, Shows
from app.assignments.operations import apply_mode
from app.assignments.sources import SHIPPED, Offer
from app.base import clock
from app.base.db import db
from app.papers.attempts.sheets import Sheet, sheets_of
from app.papers.facts.answers import Typed
from app.papers.facts.models import Attempt, Part
from app.papers.kinds import kind_of
from app.papers.marks.marking import mark_part
from app.papers.marks.scoring import renew_caches
from grader.policy import DEFAULT_POLICY
from problems.presentation.method import Rule
from problems.presentation.statement import statement
from problems.text import Lang
from question_bank.fields import MAX_ANSWER_LENGTH


def loose_entries(offers: Sequence[Offer]) -> list[Entry]:
    """Parts are shown from snapshots, so those not yet stored are stored and committed."""
    snapshots = [offer.snapshot() for offer in offers]
    stored = set(db.session.scalars(select(Content.digest).where(Content.digest.in_([s.digest for s in snapshots]))))
    if missing := [snapshot for snapshot in snapshots if snapshot.digest not in stored]:
        contents.store(missing)
        db.session.commit()
    return [
        Entry(id=n, kind=o.kind, source=SHIPPED, ref=o.ref, digest=s.digest, key_digest=s.digest, as_choice=[])
        for n, (o, s) in enumerate(zip(offers, snapshots, strict=True), 1)
    ]


def trial_paper(offer: Offer, seed: int) -> Attempt:
    """The same seed gives the same variant, under the rules of practice but with the steps alone, as in an exam."""
    [entry] = loose_entries([offer])
    rules = Assignment(
        items=[Item(count=1, points=offer.points, entries=[entry])],
        follow_through=DEFAULT_POLICY.follow_through,
        missing_unit=DEFAULT_POLICY.missing_unit,
        early_rounding=DEFAULT_POLICY.early_rounding,
        unit_shown=DEFAULT_POLICY.unit_shown,
    )
    apply_mode(rules, Mode.PRACTICE)
    rules.shows = Shows.STEPS
    [variant], _ = kind_of(entry).draw(entry, 1, f"trial/{seed}", ())
    return Attempt(assignment=rules, started_at=clock.now(), parts=[Part(entry=entry, position=1, variant=variant)])


def other_formulas(part: Part, lang: Lang) -> list[Rule]:
    return statement(contents.shown_problem(part.entry), part.variant["given"], lang, formulas=True).method


def sent_answers(paper: Attempt, form: Mapping[str, str], lang: Lang) -> dict[str, Typed]:
    [part] = paper.parts
    fields = (part.field(name) for names in kind_of(part.entry).fields(part).values() for name in names)
    return {field: Typed(field, form[field][:MAX_ANSWER_LENGTH], lang, 0) for field in fields if form.get(field)}


def checked_sheet(paper: Attempt, typed: dict[str, Typed], lang: Lang) -> Sheet:
    [sheet] = sheets_of(paper, typed, lang)
    marks = mark_part(sheet.part, typed, reveal=False).marks if typed else []
    return replace(sheet, tried={mark.step: mark for mark in marks if mark.typed.strip()})  # type: ignore[misc]


def finish(paper: Attempt, typed: dict[str, Typed]) -> None:
    [part] = paper.parts
    part.marks = mark_part(part, typed, reveal=True).marks
    for mark in part.marks:
        mark.id = mark.position
    renew_caches(part)
    paper.score = part.score
    paper.marked_at = clock.now()
