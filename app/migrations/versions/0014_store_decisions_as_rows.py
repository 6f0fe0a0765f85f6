"""Store each decision of a teacher as a row, and cache what follows from the rows. No score changes."""

import math
from datetime import datetime, timedelta
from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0014"
down_revision = "0013"

_TIME = sa.DateTime(timezone=True)
_KEPT = "The marking of this step was corrected afterwards, and your earlier credit is kept."
_ADDED: dict[str, list[tuple[str, Any, Any]]] = {
    "assignments": [("keys_out_at", _TIME, None)],
    "attempts": [
        ("printed_at", _TIME, None),
        ("cut_off_at", _TIME, None),
        ("taken_at", _TIME, None),
        ("revision", sa.Integer(), "0"),
        ("days_late", sa.Integer(), "0"),
        ("is_provisional", sa.Boolean(), sa.false()),
    ],
    "parts": [
        ("own_digest", sa.Text(), None),
        ("key_digest", sa.Text(), None),
        ("tolerance", sa.Double(), None),
        ("answers_digest", sa.Text(), ""),
    ],
    "tries": [("meaning", sa.Text(), ""), ("rests_on", sa.Text(), None), ("corrected_credit", sa.Double(), None)],
    "marks": [
        ("meaning", sa.Text(), ""),
        ("earned", sa.Double(), "0"),
        ("basis", sa.Text(), "grader"),
        ("waits_in", sa.Text(), None),
    ],
    "appeals": [("about", sa.Text(), ""), ("earned_before", sa.Double(), "0"), ("earned_after", sa.Double(), None)],
    "suspicions": [("about", sa.JSON(), "{}"), ("is_waiting", sa.Boolean(), sa.false())],
    "regrades": [("basis", sa.Text(), None)],
}
_PAPER_OF_MARK = "FROM marks JOIN parts ON parts.id = marks.part_id JOIN attempts ON attempts.id = parts.attempt_id"
_STATEMENTS = [
    # Overrides, and the credit that "never lower" kept.
    f"""INSERT INTO rulings (part_id, kind, step, about, credit, comment, made_at)
    SELECT part_id, 'override', step, typed, override, comment, COALESCE(marked_at, started_at) {_PAPER_OF_MARK}
    WHERE override IS NOT NULL ORDER BY marks.id""",
    f"""INSERT INTO rulings (part_id, kind, step, about, credit, comment, made_at)
    SELECT part_id, 'floor', step, typed, credit, '', COALESCE(marked_at, started_at) {_PAPER_OF_MARK}
    WHERE feedback_en = '{_KEPT}' ORDER BY marks.id""",
    # Withheld credit used to be an override of 0. Where the teacher had taken that back, the step keeps its credit.
    f"""INSERT INTO rulings (part_id, kind, step, about, credit, comment, made_at)
    SELECT part_id, 'override', step, typed, credit * (1 - penalty), '', COALESCE(marked_at, started_at)
    {_PAPER_OF_MARK} JOIN suspicions ON suspicions.attempt_id = attempts.id AND suspicions.position = parts.position
    WHERE decision = 'withheld' AND verdict = 'follow_through' AND override IS NULL ORDER BY marks.id""",
    """UPDATE marks SET earned = COALESCE(override, credit * (1 - penalty)),
    basis = CASE WHEN override IS NULL THEN 'grader' ELSE 'override' END""",
    """UPDATE marks SET earned = 0, basis = 'held' WHERE override IS NULL AND verdict = 'follow_through' AND part_id IN
    (SELECT parts.id FROM parts JOIN attempts ON attempts.id = parts.attempt_id WHERE follow_through_held)""",
    """UPDATE marks SET waits_in = 'written' WHERE needs_teacher AND override IS NULL AND part_id IN
    (SELECT parts.id FROM parts JOIN entries ON entries.id = parts.entry_id WHERE NOT dropped)""",
    """UPDATE marks SET waits_in = 'appeals' WHERE earned < 1
    AND id IN (SELECT mark_id FROM appeals WHERE answered_at IS NULL)
    AND part_id IN (SELECT parts.id FROM parts JOIN entries ON entries.id = parts.entry_id WHERE NOT dropped)""",
    "UPDATE suspicions SET is_waiting = (decision IS NULL)",
    """UPDATE attempts SET is_provisional = TRUE WHERE marked_at IS NOT NULL AND (
    id IN (SELECT attempt_id FROM parts JOIN marks ON marks.part_id = parts.id WHERE waits_in IS NOT NULL)
    OR id IN (SELECT attempt_id FROM suspicions WHERE is_waiting))""",
    """UPDATE parts SET key_digest = (SELECT key_digest FROM entries WHERE entries.id = parts.entry_id),
    tolerance = (SELECT tolerance FROM entries WHERE entries.id = parts.entry_id) WHERE score IS NOT NULL""",
    # The window comes first, because the extra minutes counted from it.
    """INSERT INTO extensions (assignment_id, attempt_id, kind, minutes, until, made_at)
    SELECT assignment_id, attempts.id, 'window', 0, own_close, COALESCE(published_at, created_at)
    FROM attempts JOIN assignments ON assignments.id = assignment_id
    WHERE own_close IS NOT NULL ORDER BY attempts.id""",
    """INSERT INTO extensions (assignment_id, attempt_id, kind, minutes, made_at)
    SELECT assignment_id, attempts.id, 'minutes', extra_minutes, COALESCE(published_at, created_at)
    FROM attempts JOIN assignments ON assignments.id = assignment_id WHERE extra_minutes > 0 ORDER BY attempts.id""",
]


def upgrade() -> None:
    # These are plain ALTERs. Copying a table, as SQLite otherwise must, would forget the ids that it has given out.
    for table, columns in _ADDED.items():
        for name, kind, default in columns:
            op.add_column(table, sa.Column(name, kind, server_default=default, nullable=default is None))
    op.create_index(op.f("ix_marks_waits_in"), "marks", ["waits_in"])
    _create_tables()
    for statement in _STATEMENTS:
        op.execute(statement)
    _fill_flags()
    _fill_appeals()
    _fill_days_late()
    for table, name in (("marks", "override"), ("marks", "comment"), ("attempts", "follow_through_held")):
        op.drop_column(table, name)
    op.drop_column("suspicions", "steps")
    with op.batch_alter_table("appeals", table_kwargs={"sqlite_autoincrement": True}) as batch_op:
        batch_op.drop_column("is_granted")
        batch_op.drop_constraint(op.f("uq_appeals_mark_id"), type_="unique")
        batch_op.create_index(op.f("ix_appeals_mark_id"), ["mark_id"])


def _create_tables() -> None:
    op.create_table(
        "rulings",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("part_id", sa.Integer(), nullable=False, index=True),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("step", sa.Text(), nullable=True),
        sa.Column("about", sa.Text(), nullable=False),
        sa.Column("credit", sa.Double(), nullable=False),
        sa.Column("comment", sa.Text(), nullable=False),
        sa.Column("regrade_id", sa.Integer(), nullable=True, index=True),
        sa.Column("made_at", _TIME, nullable=False),
        sa.Column("withdrawn_at", _TIME, nullable=True),
        sa.ForeignKeyConstraint(["part_id"], ["parts.id"], name=op.f("fk_rulings_part_id"), ondelete="CASCADE"),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_rulings")),
        sqlite_autoincrement=True,
    )
    op.create_table(
        "extensions",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("assignment_id", sa.Integer(), nullable=False, index=True),
        sa.Column("attempt_id", sa.Integer(), nullable=True, index=True),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("minutes", sa.Integer(), nullable=False),
        sa.Column("until", _TIME, nullable=True),
        sa.Column("made_at", _TIME, nullable=False),
        sa.Column("withdrawn_at", _TIME, nullable=True),
        sa.ForeignKeyConstraint(
            ["assignment_id"], ["assignments.id"], name=op.f("fk_extensions_assignment_id"), ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["attempt_id"], ["attempts.id"], name=op.f("fk_extensions_attempt_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_extensions")),
        sqlite_autoincrement=True,
    )


def _rows(query: str, types: dict[str, Any], **values: Any) -> list[Any]:
    return list(op.get_bind().execute(sa.text(query).columns(**types), values))


def _set(table: str, row_id: int, **values: Any) -> None:
    columns = (sa.column(name, sa.JSON() if isinstance(value, dict) else None) for name, value in values.items())
    rows = sa.table(table, sa.column("id"), *columns)
    op.get_bind().execute(rows.update().where(rows.c.id == row_id).values(**values))


def _fill_flags() -> None:
    marks = f"SELECT step, typed {_PAPER_OF_MARK} WHERE attempts.id = :paper AND parts.position = :position"
    for flag in _rows("SELECT id, attempt_id, position, steps FROM suspicions", {"steps": sa.JSON}):
        typed = _rows(marks, {}, paper=flag.attempt_id, position=flag.position)
        _set("suspicions", flag.id, about={step: text for step, text in typed if step in flag.steps})


def _fill_appeals() -> None:
    """The log of changes has the credit that a step had when it was appealed, and once it was answered."""
    appeals = f"""SELECT appeals.id, sent_at, answered_at, attempt_id, parts.position, step, typed, earned
    {_PAPER_OF_MARK} JOIN appeals ON appeals.mark_id = marks.id"""
    log = "SELECT changed_at, reason, steps FROM mark_changes WHERE attempt_id = :paper ORDER BY id"
    for appeal in _rows(appeals, {"sent_at": _TIME, "answered_at": _TIME}):
        since = [
            (line.reason, before, after)
            for line in _rows(log, {"changed_at": _TIME, "steps": sa.JSON}, paper=appeal.attempt_id)
            for position, step, before, after in line.steps
            if line.changed_at >= appeal.sent_at and (position, step) == (appeal.position, appeal.step)
        ]
        before = since[0][1] if since else appeal.earned
        after = next((credit for reason, _, credit in since if reason == "appeal"), before)
        _set("appeals", appeal.id, about=appeal.typed, earned_before=before, earned_after=appeal.answered_at and after)


def _fill_days_late() -> None:
    papers = """SELECT attempts.id, saved_at, COALESCE(own_close, due_at) AS due, extra_minutes
    FROM attempts JOIN assignments ON assignments.id = assignment_id
    WHERE marked_at IS NOT NULL AND saved_at IS NOT NULL AND due_at IS NOT NULL"""
    for paper in _rows(papers, {"saved_at": _TIME, "due": _TIME}):
        due: datetime = paper.due + timedelta(minutes=paper.extra_minutes)
        if paper.saved_at > due + timedelta(seconds=3):
            _set("attempts", paper.id, days_late=math.ceil((paper.saved_at - due) / timedelta(days=1)))
