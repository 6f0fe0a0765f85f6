"""Weigh steps, and ask for their formulas."""

import sqlalchemy as sa
from alembic import op

revision = "0017"
down_revision = "0016"


def upgrade() -> None:
    op.add_column("marks", sa.Column("weight", sa.Double(), server_default="1", nullable=False))
    op.add_column("entries", sa.Column("with_formula", sa.JSON(none_as_null=True), nullable=True))
