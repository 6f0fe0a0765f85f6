import json

from app.cli import main


def test_each_line_gets_a_verdict_or_an_error(tmp_path, capsys):
    lines = [
        {"typed": "1,5 МПа", "expect": "1.5e6 Pa", "lang": "ru"},
        {"typed": "", "expect": "5 m"},
        {"typed": "5 m", "expect": "five m"},
        {"typed": "5 m", "expect": "5 parrots"},
        {"typed": "5", "expect": "5 m"},
    ]
    path = tmp_path / "answers.jsonl"
    path.write_text("\n".join(map(json.dumps, lines)))
    assert main(["check", str(path)]) == 1
    printed = [json.loads(line) for line in capsys.readouterr().out.splitlines()]
    assert printed[0] == {"verdict": "correct", "read_as": "1,5 МПа", "cause": None}
    assert [line.get("verdict") for line in printed[1:]] == ["unreadable", None, None, "missing_unit"]
    assert '"expect" must be a number' in printed[2]["error"]
    assert "parrots" in printed[3]["error"]


def test_a_bad_line_of_any_kind_loses_no_later_one(tmp_path, capsys):
    bad = [
        {"kind": "formula", "expect": "y", "symbols": {"x": ""}},
        {"kind": "formula", "expect": "x", "symbols": ["x"]},
        {"kind": "formula", "expect": "x.real", "symbols": {"x": ""}},
        {"kind": "formula", "expect": "x", "symbols": {"x": ""}, "up_to": "sign"},
        {"kind": "complex", "expect": "3+4i"},
        {"kind": "vector", "expect": "3 m"},
        {"kind": "matrix", "expect": [["1"], []]},
        {"kind": "set", "expect": ["1 m", "1 s"]},
        {"kind": "measurement", "expect": "9.81 m"},
        {"expect": "1", "digits": "three"},
    ]
    good = [{"kind": "formula", "expect": "x/x", "symbols": {"x": "m"}}, {"kind": "unheard of", "expect": "1"}]
    path = tmp_path / "answers.jsonl"
    path.write_text("\n".join(json.dumps(line | {"typed": "1"}) for line in bad + good))
    assert main(["check", str(path)]) == 1
    printed = [json.loads(line) for line in capsys.readouterr().out.splitlines()]
    assert ["error" in line for line in printed] == [True] * len(bad) + [False] * len(good)
    assert printed[-2] == {"verdict": "correct", "read_as": "1", "cause": None, "latex": "1"}
    assert printed[-1]["verdict"] == "correct"
