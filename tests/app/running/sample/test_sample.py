import json

from sqlalchemy import select

from app.base.db import db
from app.cli import main
from app.papers.facts.models import Mark


def test_one_click_gives_a_labelled_class_with_varied_slips(teacher_client):
    assert "Load a sample class" in teacher_client.get("/", follow_redirects=True).text
    page = teacher_client.post("/sample", follow_redirects=True)
    assert "Handed in: 21 of 24" in page.text
    assert "Appeals: 1" in page.text
    assert teacher_client.post("/sample").location == page.request.path
    assert set(db.session.scalars(select(Mark.verdict))) >= {"correct", "follow_through", "wrong", "blank"}
    assert len(set(db.session.scalars(select(Mark.mistake)))) > 3


def test_the_commands_make_an_installation_and_list_its_marks(tmp_path, capsys):
    data = ["--data", str(tmp_path / "new")]

    def printed(*arguments):
        assert main([*arguments, *data]) == 0
        return capsys.readouterr().out

    assert main(["marks", *data]) == 1
    printed("sample", "--lang", "ru")
    listing = printed("marks", "--json")
    lines = [json.loads(line) for line in listing.splitlines()]
    assert listing == printed("marks", "--json")
    assert len(lines) == len(printed("marks").splitlines()) - 1 == 33
    assert (lines[-1]["group"], lines[-1]["student"]) == ("Группа-пример", "Студент-пример 21")
    assert len(lines[-1]["answers"]) == 6
    assert 0.5 < sum(line["score"] for line in lines) / len(lines) < 0.95
