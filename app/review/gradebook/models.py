from typing import Any

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column

from app.base.db import Base


class Grading(Base):
    """How a group's term is graded. A group with no row has the defaults of `settings_of`."""

    __tablename__ = "gradings"

    group_id: Mapped[int] = mapped_column(ForeignKey("groups.id", ondelete="CASCADE"), primary_key=True)
    scale: Mapped[str]
    # The least per cent for each grade of the scale but its last, from the top.
    thresholds: Mapped[list[Any]]
    # By a column's key. One that is missing here has its default weight.
    weights: Mapped[dict[str, Any]]
    missed_is_zero: Mapped[bool]
