from datetime import datetime
from typing import Any

from sqlalchemy import bindparam, select
from sqlalchemy.orm import Mapped, mapped_column

from app.base.db import Base, db


class Preference(Base):
    """A setting that changes while the installation runs, and that every node must see."""

    __tablename__ = "preferences"

    name: Mapped[str] = mapped_column(primary_key=True)
    value: Mapped[str]


class Press(Base):
    """A form that was sent, and its answer: an address or a compressed page. It has neither while it is under way."""

    __tablename__ = "presses"

    key: Mapped[str] = mapped_column(primary_key=True)
    pressed_at: Mapped[datetime]
    location: Mapped[str | None]
    page: Mapped[bytes | None]
    messages: Mapped[list[Any]]

    @property
    def is_done(self) -> bool:
        return bool(self.location or self.page)


_VALUE = select(Preference.value).where(Preference.name == bindparam("name"))


def get_preference(name: str) -> str:
    return db.session.connection().scalar(_VALUE, {"name": name}) or ""


def set_preference(name: str, value: str) -> None:
    insert = db.insert(Preference).values(name=name, value=value)
    db.session.execute(insert.on_conflict_do_update(index_elements=["name"], set_={"value": value}))
