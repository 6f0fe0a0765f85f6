import json

import stepmark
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


def test_what_variants_prints_for_an_example_scores_one(capsys, tmp_path):
    examples = [name for name in stepmark.problem_ids() if name.startswith("examples/")]
    assert main(["variants", *examples, "--count", "1", "--seed", "1", "--json"]) == 0
    lines = [json.loads(line) for line in capsys.readouterr().out.splitlines()]
    for line in lines:
        if line["results"].get("Q", "").endswith("kVA"):  # a reactive power
            line["results"]["Q"] = line["results"]["Q"].replace("kVA", "kvar")
        assert stepmark.Problem(line["problem"]).grade(line["given"], line["results"]).score == 1
    papers = [line | {"answers": line["results"], "lang": lang} for line in lines for lang in ("en", "ru")]
    (path := tmp_path / "papers.jsonl").write_text("\n".join(map(json.dumps, papers)))
    assert main(["grade", str(path)]) == 0
    assert [json.loads(line)["score"] for line in capsys.readouterr().out.splitlines()] == [1] * 2 * len(examples)
