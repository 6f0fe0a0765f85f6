import secrets
from datetime import datetime

from sqlalchemy.orm import Mapped, mapped_column

from app.db import Base, Record


def new_stamp() -> str:
    return secrets.token_hex(8)


class Teacher(Record):
    __tablename__ = "teachers"

    login: Mapped[str] = mapped_column(unique=True)
    name: Mapped[str]
    password_hash: Mapped[str | None]
    # Sessions and password links carry the stamp, so a new one ends them all.
    stamp: Mapped[str] = mapped_column(default=new_stamp)
    is_admin: Mapped[bool] = mapped_column(default=False)
    disabled: Mapped[bool] = mapped_column(default=False)


class GuessCount(Base):
    """How many sign-ins have been tried against one target. The key is a keyed hash, so it names nobody."""

    __tablename__ = "guess_counts"

    key: Mapped[str] = mapped_column(primary_key=True)
    count: Mapped[int]
    expires_at: Mapped[datetime] = mapped_column(index=True)
