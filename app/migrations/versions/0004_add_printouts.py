"""Add printouts."""

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"


def upgrade() -> None:
    op.create_table(
        "printouts",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("assignment_id", sa.Integer(), nullable=False),
        sa.Column("student_id", sa.Integer(), nullable=True),
        sa.Column("job_id", sa.Integer(), nullable=True),
        sa.Column("order", sa.JSON(), nullable=False),
        sa.Column("created_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("pages", sa.Integer(), nullable=True),
        sa.Column("pdf", sa.LargeBinary(), nullable=True),
        sa.ForeignKeyConstraint(
            ["assignment_id"], ["assignments.id"], name=op.f("fk_printouts_assignment_id"), ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(["job_id"], ["jobs.id"], name=op.f("fk_printouts_job_id"), ondelete="SET NULL"),
        sa.ForeignKeyConstraint(
            ["student_id"], ["students.id"], name=op.f("fk_printouts_student_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_printouts")),
        sqlite_autoincrement=True,
    )
    with op.batch_alter_table("printouts", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_printouts_assignment_id"), ["assignment_id"], unique=False)
        batch_op.create_index(batch_op.f("ix_printouts_job_id"), ["job_id"], unique=False)
        batch_op.create_index(batch_op.f("ix_printouts_student_id"), ["student_id"], unique=False)
