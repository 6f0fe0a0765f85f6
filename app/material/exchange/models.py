from datetime import datetime

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column

from app.base import clock
from app.base.db import Base


class PendingImport(Base):
    """A file between its preview and its saving. A teacher's next one takes its place."""

    __tablename__ = "pending_imports"

    teacher_id: Mapped[int] = mapped_column(ForeignKey("teachers.id", ondelete="CASCADE"), primary_key=True)
    digest: Mapped[str]
    name: Mapped[str]
    data: Mapped[bytes]
    uploaded_at: Mapped[datetime] = mapped_column(default=clock.now)
