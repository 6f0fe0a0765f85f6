"""Say what a paper shows. Assignments made before this rule showed their formulas, and go on doing so."""

import sqlalchemy as sa
from alembic import op

revision = "0008"
down_revision = "0007"


def upgrade() -> None:
    with op.batch_alter_table("assignments") as batch_op:
        batch_op.add_column(sa.Column("shows", sa.Text(), server_default="formulas", nullable=False))
