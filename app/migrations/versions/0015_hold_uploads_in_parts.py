"""Hold uploads in parts, and hide unfinished imports."""

import sqlalchemy as sa
from alembic import op

revision = "0015"
down_revision = "0014"


def upgrade() -> None:
    connection = op.get_bind()
    old = sa.Table("pending_imports", sa.MetaData(), autoload_with=connection)
    waiting = connection.execute(old.select()).mappings().all()
    op.drop_table("pending_imports")
    uploads = op.create_table(
        "pending_imports",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("teacher_id", sa.Integer(), nullable=False),
        sa.Column("job_id", sa.Integer(), nullable=True),
        sa.Column("purpose", sa.Text(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("digest", sa.Text(), nullable=False),
        sa.Column("is_small", sa.Boolean(), nullable=False),
        sa.Column("uploaded_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("preview", sa.JSON(none_as_null=True), nullable=True),
        sa.Column("is_taken", sa.Boolean(), nullable=False),
        sa.Column("outcome", sa.JSON(none_as_null=True), nullable=True),
        sa.ForeignKeyConstraint(["job_id"], ["jobs.id"], name=op.f("fk_pending_imports_job_id"), ondelete="SET NULL"),
        sa.ForeignKeyConstraint(
            ["teacher_id"], ["teachers.id"], name=op.f("fk_pending_imports_teacher_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_pending_imports")),
        sqlite_autoincrement=True,
    )
    with op.batch_alter_table("pending_imports", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_pending_imports_job_id"), ["job_id"], unique=False)
        batch_op.create_index(batch_op.f("ix_pending_imports_teacher_id"), ["teacher_id"], unique=False)

    parts = op.create_table(
        "upload_parts",
        sa.Column("upload_id", sa.Integer(), nullable=False),
        sa.Column("start", sa.Integer(), nullable=False),
        sa.Column("data", sa.LargeBinary(), nullable=False),
        sa.ForeignKeyConstraint(
            ["upload_id"], ["pending_imports.id"], name=op.f("fk_upload_parts_upload_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("upload_id", "start", name=op.f("pk_upload_parts")),
    )
    for row in waiting:
        kept = {name: row[name] for name in ("teacher_id", "digest", "uploaded_at")}
        # The name had lost its ending. A file that is not known to be small goes to the worker.
        values = kept | {"name": f"{row['name']}.txt", "purpose": "bank", "is_small": False, "is_taken": False}
        upload_id = connection.scalar(uploads.insert().values(values).returning(uploads.c.id))
        connection.execute(parts.insert().values(upload_id=upload_id, start=0, data=row["data"]))

    with op.batch_alter_table("courses", schema=None) as batch_op:
        batch_op.add_column(sa.Column("hidden_at", sa.DateTime(timezone=True), nullable=True))
