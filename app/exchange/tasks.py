from datetime import timedelta

from sqlalchemy import delete

from app import clock
from app.db import db
from app.exchange.models import PendingImport
from app.jobs.work import periodic

KEPT_FOR = timedelta(days=1)


@periodic(seconds=3600)
def forget_previews() -> None:
    db.session.execute(delete(PendingImport).where(PendingImport.uploaded_at < clock.now() - KEPT_FOR))
