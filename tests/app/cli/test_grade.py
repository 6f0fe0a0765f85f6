import json

from app.cli import main
from tests.grader.marking.papers import variants

PROBLEM = "plant-design/surface-temperature"


def test_each_line_is_marked_and_a_bad_one_harms_no_other(tmp_path, capsys):
    given = variants(PROBLEM)[0] | {"location": "outdoor", "wind": "3 m/s"}
    paper = {"problem": PROBLEM, "given": given, "answers": {"alpha_2": "16 ккал/(м²·ч·К)", "other": "1"}, "lang": "ru"}
    path = tmp_path / "papers.jsonl"
    path.write_text("\n".join(map(json.dumps, [paper | {"given": {}}, paper])), "utf-8")

    assert main(["grade", str(path)]) == 1
    failed, marked = map(json.loads, capsys.readouterr().out.splitlines())
    assert "is missing" in failed["error"]
    assert marked["score"] == 1 / len(marked["steps"])
    assert marked["steps"]["alpha_2"] == {
        "verdict": "correct",
        "credit": 1,
        "mistake": None,
        "feedback": "Верно.",
        "read_as": "16 ккал/(м²·ч·К)",
    }
    assert marked["steps"]["q"]["verdict"] == "blank"
