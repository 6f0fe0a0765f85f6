import re
from pathlib import Path

import pytest

import stepmark
from problems import catalogue

DOCS = Path(__file__).parents[1] / "docs"


def example(page, language):
    return re.search(rf"```{language}\n(.*?)```", (DOCS / page).read_text("utf-8"), re.S)[1]


def test_the_documented_example_prints_what_it_says(capsys):
    code = example("python.md", "python")
    exec(code, {})
    assert capsys.readouterr().out.strip() == code.rpartition("# ")[2].strip()


def test_a_teachers_own_file_is_solved(tmp_path):
    path = tmp_path / "wall.toml"
    path.write_text(example("problem-format.md", "toml"), "utf-8")
    given = {"area": "10 m**2", "delta": "100 mm", "k": "0.1 W/(m*K)", "t_in": "220 degC", "t_out": "20 degC"}
    assert stepmark.Problem(path).solve(given) == {"R": "1 m**2*K/W", "q": "200 W/m**2", "Q": "2 kW"}


def test_a_file_in_a_course_folder_finds_its_tables():
    path = catalogue.course("plant-design").folder / "problems" / "furnace-lining.toml"
    assert stepmark.Problem(path).id in stepmark.problem_ids()


@pytest.mark.parametrize(
    ("name", "cause"), [("plant-design/furnace", "furnace-lining"), ("absent.toml", "absent.toml")]
)
def test_an_unknown_problem_is_an_input_error(name, cause):
    with pytest.raises(stepmark.InputError, match=cause):
        stepmark.Problem(name)
