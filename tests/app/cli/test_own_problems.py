"""Commands take an author's own files, and print compound values as lists."""

import json

import stepmark
from app.cli import main
from tests.support.kind_files import KIND_FILES

ALGEBRA = str(KIND_FILES["examples/matrix-eigenvalues"])
QUESTIONS = """<quiz><question type="truefalse"><questiontext><text>Is it?</text></questiontext>
<answer fraction="100"><text>true</text></answer><answer fraction="0"><text>false</text></answer></question>
<question type="calculated"><name><text>Twice</text></name><questiontext><text>Double {side}.</text></questiontext>
<answer fraction="100"><text>2*{side}</text><tolerance>0.01</tolerance><tolerancetype>1</tolerancetype></answer>
<dataset_definitions><dataset_definition><name><text>side</text></name><minimum><text>1</text></minimum>
<maximum><text>9</text></maximum><decimals><text>1</text></decimals></dataset_definition></dataset_definitions>
</question></quiz>"""


def printed(capsys, *arguments):
    main(list(arguments))
    return [json.loads(line) for line in capsys.readouterr().out.splitlines()]


def batch(capsys, tmp_path, command, *lines):
    (path := tmp_path / "lines.jsonl").write_text("\n".join(map(json.dumps, lines)))
    return printed(capsys, command, str(path))


def test_what_variants_prints_for_an_examples_file_is_what_solve_takes(capsys, tmp_path):
    [line] = printed(capsys, "variants", ALGEBRA, "--seed", "1", "--json")
    assert (line["kinds"]["A"], line["kinds"]["eig"], len(line["given"]["A"][0])) == ("matrix", "set", 3)
    assert batch(capsys, tmp_path, "solve", line)[0]["results"] == line["results"]
    assert stepmark.Problem(ALGEBRA).solve(line["given"]) == line["results"]
    assert printed(capsys, "problems", ALGEBRA, "--json")[0]["given"] == ["A", "b"]


def test_a_question_of_a_file_is_a_problem(capsys, tmp_path):
    (path := tmp_path / "bank.xml").write_text(QUESTIONS)
    lines = [{"problem": f"{path}#{n}", "given": {"side": "4"}, "answers": {"answer": "8"}} for n in (1, 2, 3)]
    plain, calculated, absent = batch(capsys, tmp_path, "solve", *lines)
    assert calculated == {"results": {"answer": "8"}}
    assert "not a calculated one" in plain["error"]
    assert "has no question 3" in absent["error"]
    assert batch(capsys, tmp_path, "grade", lines[1])[0]["score"] == 1
