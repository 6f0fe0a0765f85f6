"""What each release stored must open whole. `tests.support.release_fixture` adds a release's backup."""

import json
from datetime import datetime

import pytest

from app.base.db import db
from app.cli.installation import opened
from app.papers.facts.models import Attempt
from app.papers.marks.marking import compute_marks
from tests.support.clients import Client
from tests.support.factories import PASSWORD
from tests.support.installations import marks, succeed
from tests.support.release_fixture import FOLDER, row_counts


@pytest.mark.parametrize("backup", sorted(FOLDER.glob("*.zip")), ids=lambda path: path.stem)
def test_a_releases_backup_opens_whole(backup, target, clock):
    facts = json.loads(backup.with_suffix(".json").read_text("utf-8"))
    clock.set(datetime.fromisoformat(facts["made_at"]))  # Otherwise its open papers would run out.
    succeed("restore", backup, "--data", target)
    for line, stored in zip(marks(target), facts["marks"], strict=True):
        assert {name: line[name] for name in stored} == stored
    with opened(target) as app:
        counts = row_counts()
        assert {name: counts[name] for name in facts["rows"]} == facts["rows"]
        student, teacher = Client(app), Client(app)
        student.post("/sign-in", data={"code": facts["code"]})
        teacher.post("/sign-in/teacher", data={"login": facts["login"], "password": PASSWORD})
        assert teacher.get(f"/papers/{facts['papers'][0]}/photos/{facts['photo']}").data.startswith(b"\xff\xd8")
        for paper_id in facts["papers"]:
            assert student.get(f"/work/{paper_id}").status_code == teacher.get(f"/papers/{paper_id}").status_code == 200
            paper = db.session.get(Attempt, paper_id)
            again = [[mark.verdict for mark in part.marks] for part in compute_marks(paper)]
            assert again == [[mark.verdict for mark in part.marks] for part in paper.parts]
