"""`python -m tests.support.release_fixture` keeps a small backup of this release, which every later one must open.

Run it once for each release. The people, the password and the secret in it are samples.
"""

import json
import tempfile
import tomllib
from pathlib import Path

import sqlalchemy as sa

from app.base import clock
from app.base.db import Base, db
from app.cli.installation import opened
from app.papers.facts.models import Photo
from app.people.identity.codes import access_code
from app.review.decisions.operations import override
from tests.support.factories import make_group, make_teacher
from tests.support.installations import marks, succeed
from tests.support.papers import hand_in, make_assignment, make_control_work, paper_of, solved
from tests.support.showcase import Showcase, jpeg

ROOT = Path(__file__).parents[2]
FOLDER = ROOT / "tests/app/backups/releases"


def fill_installation(data):
    """The showcase, and a group with a photo and an erased student. Gives what is needed to sign in and look."""
    with opened(data):
        Showcase()
        teacher = make_teacher(is_admin=True)
        group = make_group(teacher, size=4, name="Группа-пример «Т-1»")
        first, second, _, erased = group.students
        db.session.execute(sa.delete(type(erased)).filter_by(id=erased.id))
        db.session.expire(group)
        exam = make_control_work(group, released_at=clock.now())
        practice = make_assignment(group, "practice")
        paper = hand_in(paper_of(exam, first))
        hand_in(paper_of(exam, second), {})
        slipped = paper_of(practice, first)
        hand_in(slipped, solved(slipped, "ru", q=2), "ru")
        override(paper.parts[0].marks[0], 0.5, "Пример замечания", teacher)
        db.session.add(photo := Photo(attempt_id=paper.id, jpeg=jpeg(), added_at=clock.now()))
        db.session.commit()
        return {
            "login": teacher.login,
            "code": access_code(first),
            "papers": [paper.id, slipped.id],
            "photo": photo.id,
            "erased_student": erased.id,
        }


def row_counts():
    count = sa.select(sa.func.count())
    return {name: db.session.scalar(count.select_from(table)) for name, table in Base.metadata.tables.items()}


def main():
    release = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["version"]
    with tempfile.TemporaryDirectory() as data:
        facts = fill_installation(data) | {"marks": marks(data), "made_at": clock.now().isoformat()}
        with opened(data):
            facts["rows"] = row_counts()
        succeed("backup", FOLDER / f"{release}.zip", "--data", data)
    (FOLDER / f"{release}.json").write_text(json.dumps(facts, ensure_ascii=False, indent=1) + "\n", "utf-8")
    print(f"Wrote {FOLDER / release}.zip and .json")


if __name__ == "__main__":
    main()
