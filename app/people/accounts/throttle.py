"""Counts sign-in attempts in the database, so that every node sees the same count."""

from dataclasses import dataclass
from datetime import timedelta

import sqlalchemy as sa

from app.base import clock
from app.base.db import db
from app.base.settings import current_settings
from app.people.accounts.models import GuessCount

WINDOW = timedelta(minutes=10)
_COUNT = sa.select(GuessCount.count).where(
    GuessCount.key == sa.bindparam("key"), GuessCount.expires_at > sa.bindparam("now")
)


@dataclass(frozen=True)
class Allowance:
    """At most `limit` guesses at a target in a window."""

    target: str
    limit: int

    @property
    def _key(self) -> str:
        return current_settings().keyed_hash("guesses", self.target).hex()[:32]

    def is_spent(self) -> bool:
        return (db.session.connection().scalar(_COUNT, {"key": self._key, "now": clock.now()}) or 0) >= self.limit

    def spend(self) -> bool:
        """Count one guess, and say whether it was within the limit."""
        now = clock.now()
        db.session.execute(sa.delete(GuessCount).where(GuessCount.key == self._key, GuessCount.expires_at <= now))
        insert = db.insert(GuessCount).values(key=self._key, count=1, expires_at=now + WINDOW)
        upsert = insert.on_conflict_do_update(index_elements=["key"], set_={"count": GuessCount.count + 1})
        return db.session.execute(upsert.returning(GuessCount.count)).scalar_one() <= self.limit

    def refund(self) -> None:
        db.session.execute(sa.update(GuessCount).filter_by(key=self._key).values(count=GuessCount.count - 1))
