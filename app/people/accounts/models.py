from datetime import datetime

from sqlalchemy.orm import Mapped, mapped_column

from app.base.db import Base


class GuessCount(Base):
    """How many sign-ins have been tried against one target. The key is a keyed hash, so it names nobody."""

    __tablename__ = "guess_counts"

    key: Mapped[str] = mapped_column(primary_key=True)
    count: Mapped[int]
    expires_at: Mapped[datetime] = mapped_column(index=True)
