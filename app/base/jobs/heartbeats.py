"""How a web process on any machine learns that a worker is alive."""

import socket
from datetime import timedelta

import sqlalchemy as sa

from app.base import clock, disk
from app.base.db import db
from app.base.jobs.models import Heartbeat
from app.base.settings import current_settings

BEAT_SECONDS = 15
# Long enough for a restart, or for a wait for SQLite's lock.
SILENCE = timedelta(seconds=90)
FORGOTTEN = timedelta(days=1)


def beat() -> None:
    news = {"seen_at": clock.now(), "free_bytes": disk.free_bytes(current_settings().data)}
    insert = db.insert(Heartbeat).values(machine=socket.gethostname(), **news)
    db.session.execute(insert.on_conflict_do_update(index_elements=["machine"], set_=news))
    db.session.execute(sa.delete(Heartbeat).where(Heartbeat.seen_at < clock.now() - FORGOTTEN))
    db.session.commit()


def living_workers() -> dict[str, int]:
    """The machines whose workers were heard just now, with the free bytes of each."""
    now = clock.now()
    recent = Heartbeat.seen_at.between(now - SILENCE, now + SILENCE)
    rows = db.session.execute(sa.select(Heartbeat.machine, Heartbeat.free_bytes).where(recent))
    return {row.machine: row.free_bytes for row in rows}
