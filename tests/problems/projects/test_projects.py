from dataclasses import replace
from itertools import takewhile

import pytest

from problems.errors import FormatError, SolveError
from problems.projects.loading import load_project
from problems.projects.running import Origin, Progress, solve_project
from problems.projects.source import ProjectSource
from problems.source import Source
from tests.support.chain import FILES, tank

HOT = {"volume": "6 m**3", "flow": "2 L/s", "t": "80 degC", "cool.pause": "10 min", "cost-small.rate": "2"}
COLD = HOT | {"t": "30 degC"}


def before(stage, variant, earlier):
    progress = Progress(tank(), variant)
    for name in takewhile(stage.__ne__, tank().stages):
        progress.record(tank().stages[name], earlier.get(name, {}))
    return progress


def reference(variant):
    return {name: stage.values for name, stage in solve_project(tank(), variant).items()}


def test_values_pass_down_the_chain():
    solved = solve_project(tank(), HOT)
    assert solved["cool"].given == {"time": "0.833333 h", "t": "80 degC", "pause": "10 min"}
    assert solved["cost-large"].given == {"pump": "large", "duration": "60 min", "rate": "2"}
    assert solved["compare"].values["both"] == pytest.approx(130 + 145)


def test_a_stage_off_the_branch_is_skipped():
    solved = solve_project(tank(), COLD)
    assert list(solved) == ["fill", "cost-small", "cost-large", "compare"]
    assert solved["cost-small"].given["duration"] == "50 min"


def test_the_students_own_values_pick_the_branch_and_carry_on():
    own = {"fill": reference(COLD)["fill"] | {"is_hot": "yes", "time": 7200.0}}
    cool = tank().stages["cool"]
    assert not before("cool", COLD, reference(COLD)).applies(cool)
    assert before("cool", COLD, own).applies(cool)
    assert before("cool", COLD, own).givens(cool)["time"] == "2 h"


def test_a_students_choice_passes_on():
    own = reference(HOT)
    own["cost-small"]["rate"] = 2.7
    assert before("cost-large", HOT, own).givens(tank().stages["cost-large"])["rate"] == "2.7"


def test_origins_name_the_earlier_steps():
    assert before("fill", HOT, {}).origins["flow"] == Origin("project", "flow")
    assert before("cool", HOT, reference(HOT)).origins["time"] == Origin("fill", "time")
    [linked] = tank().stages["compare"].links["cost_small"].inputs
    assert before("compare", HOT, reference(HOT)).origins[linked] == Origin("cost-small", "cost")


def test_a_missing_earlier_value_is_named():
    with pytest.raises(SolveError, match=r"stage “cool”.*“time”"):
        before("cool", HOT, {}).solve(replace(tank().stages["cool"], only_if=None))


def test_a_given_is_declared_as_its_first_stage_declares_it():
    volume = tank().givens["volume"]
    assert (volume.unit.text, volume.label["en"]) == ("m**3", "Volume")
    assert tank().stages["cost-large"].title["en"] == "Cost (large)"


def test_draw_keeps_an_earlier_value_out():
    project = tank('subtitle = "#"', 'draw = ["rate"]')
    solved = solve_project(project, HOT | {"cost-large.rate": "3"})
    assert solved["cost-large"].given["rate"] == "3"


@pytest.mark.parametrize("separator", [", ", ";", "\t"])
def test_variants_are_read_as_spreadsheets_save_them(separator):
    plain = FILES["variants/tank.csv"]
    assert tank(plain, f"{plain},,\n \n".replace(",", separator)).variants == tank().variants


def test_a_stored_source_needs_nothing_else(tmp_path):
    for name, text in (FILES | {"tables/unused.toml": "", "problems/other.toml": ""}).items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text, encoding="utf-8")
    source = ProjectSource.from_folder(tmp_path, "sample/tank")
    assert source.files == FILES
    stored = ProjectSource.from_json(source.to_json())
    assert stored.digest == source.digest
    assert load_project(stored).stages["cost-small"].source == Source.from_folder(tmp_path, "sample/cost")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("is_hot == 'yes'\"\n", "is_hott == 'yes'\"\n", "stage.cool.only_if: unknown name “is_hott”"),
        ('pump = "#"', 'pumpp = "#"', "unknown given “pumpp”"),
        ("cost-#.cost", "fill.time", "stage.compare.given.cost_small: the formula gives min"),
        ('time = { unit = "h" }', 'time = { unit = "h" }\nx = { unit = "m" }', "given.x: it has no range"),
        ('t = { unit = "degC" }', 't = { unit = "delta_degC" }', "“fill.t” is another kind of quantity"),
        ('suffix = "#"', "", "stage.cost: this name is taken"),
        ("variant,volume,t", "variant,volum,t", "unknown given “volum”"),
        ("100 m**3", "100 kg", "variants/tank.csv: variant.2: volume = 100 kg"),
        ("30 degC\n", "\n", "variant.2: “t” is missing"),
        ("flow = { value = 2 }", "flow = {}", "given.flow: needs “from”"),
        ('problem = "cool"', 'problem = "../cool"', "is not an id"),
        ('problem = "cool"', "problem = []", "needs a problem"),
        ('problem = "cool"', 'problem = "cool"\nonlyif = 1', "unknown key “onlyif”"),
    ],
)
def test_a_fault_names_its_place(old, new, message):
    with pytest.raises(FormatError) as error:
        tank(old, new)
    assert message in str(error.value)
