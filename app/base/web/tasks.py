import sqlalchemy as sa

from app.base import clock
from app.base.db import db
from app.base.jobs.work import periodic
from app.base.web.models import Press
from app.base.web.presses import KEPT_FOR


@periodic(seconds=600)
def forget_old_presses() -> None:
    db.session.execute(sa.delete(Press).where(Press.pressed_at < clock.now() - KEPT_FOR))
