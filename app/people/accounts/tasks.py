import sqlalchemy as sa
from flask import current_app

from app.base import clock
from app.base.db import db
from app.base.jobs.work import periodic
from app.people.accounts.models import GuessCount
from app.people.identity.models import EndedSession


@periodic(seconds=600)
def forget_old_guesses() -> None:
    db.session.execute(sa.delete(GuessCount).where(GuessCount.expires_at < clock.now()))


@periodic(seconds=3600)
def forget_expired_sessions() -> None:
    """Flask refuses a cookie that is older than its lifetime. Twice that allows for a clock that was wrong."""
    expired = clock.now() - 2 * current_app.permanent_session_lifetime
    db.session.execute(sa.delete(EndedSession).where(EndedSession.ended_at < expired))
