"""Bringing a corrected text to papers that are already dealt."""

from sqlalchemy import update

from app.assignments.models import Entry
from app.base.db import db
from app.papers.facts.models import Attempt, Part, Ruling
from app.papers.facts.words import RulingKind
from app.papers.kinds import kind_of
from problems.errors import InputError


def correct_text(entry: Entry, digest: str) -> None:
    """New papers show this text. Those already dealt keep theirs until `show_newest_text` is called for them."""
    following = update(Part).where(Part.entry_id == entry.id, Part.own_digest.is_(None))
    db.session.execute(following.values(own_digest=entry.digest))
    entry.digest = digest


def show_newest_text(attempt: Attempt) -> None:
    """For an unfinished paper. Whoever has been working from the old text, on screen or in print, may follow either."""
    is_seen = bool(attempt.started_at or attempt.printed_at)
    for part in attempt.parts:
        if part.own_digest is None:
            continue
        kind, old_digest = kind_of(part.entry), part.own_digest
        try:
            variant = kind.carried_over(part, is_seen)
        except InputError:
            continue  # The two texts do not line up, so the paper keeps its own.
        old_view = kind.view(part, "en"), kind.view(part, "ru")
        part.variant, part.own_digest = variant, None
        has_changed = old_view != (kind.view(part, "en"), kind.view(part, "ru")) or "options" in variant
        # A paper that was marked has had its regrade, and the teacher has said whether that may lower it.
        if is_seen and has_changed and not part.marks and old_digest != part.entry.digest:
            part.rulings.append(Ruling(kind=RulingKind.EARLIER_KEY, about=old_digest))
