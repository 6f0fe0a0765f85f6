import io
import re

import pytest

from app.base.db import db
from app.people.groups.importing import import_entries
from app.people.groups.operations import groups_of
from app.people.identity.models import Group, Student
from app.people.rosters.reading import RosterEntry
from tests.support.factories import make_group, make_teacher

TWO_GROUPS = "ФИО;Группа;Номер\nОбразцов Иван;ТМ-21;007\nПримерова Анна;ТМ-22;008\nОбразцов Иван;ТМ-22;009\n"


def entry(name, number=None, email=None):
    return RosterEntry(name=name, group=None, email=email, number=number)


def preview(client, path, text=TWO_GROUPS):
    page = client.post(path, data={"file": (io.BytesIO(text.encode("cp1251")), "list.csv")}).text
    return page, {"entries": re.search(r'name="entries" value="(.+?)"', page)[1], "time_zone": "UTC"}


@pytest.mark.parametrize(
    ("known", "listed", "new"),
    [
        ([entry("Семёнов Пётр")], [entry("петр  СЕМЕНОВ", "01")], 0),
        ([entry("A B")], [entry("A B"), entry("A B")], 1),
        ([entry("A B", "1")], [entry("A B", "2")], 1),
        ([entry("A B", "007")], [entry("A Married", "7")], 0),
        ([entry("A B", email="a@example.test")], [entry("B, A. C.", email="A@example.test")], 0),
        ([entry("A B", "1"), entry("A B", "2")], [entry("A B"), entry("A B", "1")], 0),
    ],
)
def test_importing_adds_only_those_who_are_not_there(teacher, known, listed, new):
    group = make_group(teacher, size=0)
    import_entries(group, known)
    assert len(import_entries(group, listed)) == new
    assert import_entries(group, listed) == []


def test_a_file_with_several_groups_is_previewed_then_saved_once(teacher, teacher_client):
    make_group(teacher, size=0, name="тм-21")
    page, form = preview(teacher_client, "/groups/import")
    assert "New: 2 of 2" in page
    assert db.session.query(Student).count() == 0
    for _ in range(2):
        teacher_client.post("/groups/import/save", data=form)
    assert {g.name: [s.number for s in g.students] for g in groups_of(teacher)} == {
        "тм-21": ["007"],
        "ТМ-22": ["008", "009"],
    }
    assert preview(teacher_client, "/groups/import")[0].count("Already there") == 3


def test_the_teacher_chooses_where_each_part_goes(teacher_client, group):
    _, form = preview(teacher_client, f"/groups/{group.id}/import")
    teacher_client.post(f"/groups/{group.id}/import/save", data=form | {"target-0": "skip", "target-1": group.id})
    assert [student.number for student in group.students[3:]] == ["008", "009"]
    assert db.session.query(Group).count() == 1


def test_anothers_group_cannot_be_chosen(teacher_client):
    foreign = make_group(make_teacher(), size=0)
    _, form = preview(teacher_client, "/groups/import")
    teacher_client.post("/groups/import/save", data=form | {"target-0": foreign.id})
    assert foreign.students == []


def test_an_empty_or_damaged_list_is_explained(teacher_client):
    assert "Paste some names" in teacher_client.post("/groups/import", data={"names": " "}).text
    assert "did not arrive whole" in teacher_client.post("/groups/import/save", data={"entries": "x"}).text
