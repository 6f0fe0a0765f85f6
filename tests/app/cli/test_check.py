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
