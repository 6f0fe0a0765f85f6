"""A database from before decisions were rows keeps its marks, queues and windows.

`revision-0007.zip` is a backup that release 0.1.0 made of sample papers, and `revision-0007.json` is what that release
said of each paper. Neither may change.
"""

import json
from datetime import datetime
from pathlib import Path

import pytest

from app.base.db import db
from app.base.settings import load_settings
from app.cli.installation import opened
from app.migrations.upgrading import alone, migrate, stored_revision
from app.papers.conduct.operations import changing_dates
from app.papers.facts import timing
from app.papers.facts.models import Attempt
from app.papers.facts.queries import WITH_MARKS, load_paper
from app.papers.marks.credits import Facts, appeal_outcome
from app.papers.marks.scoring import changing_marks
from app.review.copying import operations as copying
from app.review.decisions.queues import waiting
from app.running.backups import archive
from app.running.backups.files import connected
from app.running.backups.tables import copy_rows
from tests.support.installations import use_database
from tests.support.papers import hand_in

BACKUP = Path(__file__).with_name("revision-0007.zip")
STORED = json.loads(BACKUP.with_suffix(".json").read_text("utf-8"))
APPEALS = {"granted appeal": ["granted"], "declined appeal": ["declined"], "waiting appeal": ["waiting"]}
# Two rules are kinder now, and a paper gains by them when it is next added up: a flag holds back only its own problem,
# and saving an unchanged answer is not late.
KINDER = {
    "undecided flag": {"score": 0.5, "credits": [[0, 1, 0, 0, 0, 0], [1, 1, 1, 0, 1, 1]]},
    "unchanged answers saved late": {"score": 1, "late_share": 0},
}


@pytest.fixture(params=["sqlite", "postgres"])
def old_installation(request, tmp_path, clock):
    """Not by a restore, which would migrate the rows on SQLite before PostgreSQL got them."""
    clock.set(datetime.fromisoformat(STORED["made_at"]))
    data = tmp_path / "data"
    if request.param == "postgres":
        use_database(data, request.getfixturevalue("postgres_url"))
    archive.unpack(BACKUP, rows := tmp_path / "rows.db")
    with connected(load_settings(data).database_url) as engine, connected(rows) as old:
        with old.connect() as source, alone(engine) as target:
            migrate(target, "0007")
            copy_rows(source, target)
        assert stored_revision(engine) == "0007"
    return data


def assert_as_stored(but):
    for name, stored in STORED["papers"].items():
        stored = stored | but.get(name, {})
        paper = load_paper(stored["id"], WITH_MARKS)
        window = timing.closes_at(paper), timing.due_at(paper), paper.ends_at
        appeals = [(part, appeal) for part in paper.parts for mark in part.marks for appeal in mark.appeals]
        assert (paper.score, paper.late_share) == pytest.approx((stored["score"], stored["late_share"])), name
        assert [[mark.earned for mark in part.marks] for part in paper.parts] == stored["credits"], name
        assert waiting(Attempt.id == paper.id).get(paper.assignment_id, {}) == stored["queues"], name
        assert paper.is_provisional == bool(stored["queues"]), name
        assert [moment and moment.isoformat() for moment in window] == stored["window"], name
        assert [appeal_outcome(Facts.of(part), appeal) for part, appeal in appeals] == APPEALS.get(name, []), name


def test_an_upgrade_changes_nothing_and_nor_does_marking_again(old_installation):
    with opened(old_installation):
        assert_as_stored(but={})
        papers = [load_paper(stored["id"], WITH_MARKS) for stored in STORED["papers"].values()]
        marked = [paper for paper in papers if paper.marked_at]
        for paper in marked:
            with changing_marks(paper, "override"):
                pass
        assert_as_stored(but=KINDER)
        for assignment in {paper.assignment for paper in papers}:
            with changing_dates(assignment):
                pass
        db.session.commit()
        assert_as_stored(but=KINDER)
        for paper in marked:
            copying.check(hand_in(load_paper(paper.id, WITH_MARKS), {}))
        assert_as_stored(but=KINDER)
