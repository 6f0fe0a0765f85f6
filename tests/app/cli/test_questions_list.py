import json

from app.cli import main
from question_bank import catalogue


def test_json_has_a_line_for_each_shipped_question(capsys):
    assert main(["questions", "list", "--json"]) == 0
    lines = [json.loads(line) for line in capsys.readouterr().out.splitlines()]
    assert lines
    assert [(line["question"], line["course"], line["type"]) for line in lines] == [
        (question.id, question.course, question.type) for question in catalogue.questions()
    ]


def test_the_table_can_be_kept_to_one_course(capsys):
    assert main(["questions", "list", "--course", "pump-unit"]) == 0
    header, *rows = capsys.readouterr().out.splitlines()
    assert header.split() == ["question", "type", "topic", "tags"]
    assert {row.partition("/")[0] for row in rows} == {"pump-unit"}
