from datetime import timedelta

from sqlalchemy import delete

from app.base import clock
from app.base.db import db
from app.base.jobs.work import periodic
from app.material.exchange.models import PendingImport

KEPT_FOR = timedelta(days=1)


@periodic(seconds=3600)
def forget_previews() -> None:
    db.session.execute(delete(PendingImport).where(PendingImport.uploaded_at < clock.now() - KEPT_FOR))
