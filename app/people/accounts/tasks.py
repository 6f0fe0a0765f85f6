import sqlalchemy as sa

from app.base import clock
from app.base.db import db
from app.base.jobs.work import periodic
from app.people.accounts.models import GuessCount


@periodic(seconds=600)
def forget_old_guesses() -> None:
    db.session.execute(sa.delete(GuessCount).where(GuessCount.expires_at < clock.now()))
