import sqlalchemy as sa

from app import clock
from app.accounts.models import GuessCount
from app.db import db
from app.jobs.work import periodic


@periodic(seconds=600)
def forget_old_guesses() -> None:
    db.session.execute(sa.delete(GuessCount).where(GuessCount.expires_at < clock.now()))
