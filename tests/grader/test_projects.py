"""Simulated students through whole projects."""

from dataclasses import replace
from functools import cache
from random import Random

import pytest

from generators.projects import draw_project_group
from grader.projects import How, Run, Trace
from grader.simulation import Student, other_option, scaled, simulate
from grader.verdicts import Verdict
from problems.presentation.statement import statement_for_values
from problems.projects import catalogue
from problems.projects.loading import load_project
from problems.projects.running import solve_project
from problems.values import write_values
from tests.support.projects import SAMPLE

SHIPPED = catalogue.project_ids()
CAREFUL = Student(digits=6)


@cache
def shipped(project_id, seed=1):
    project = catalogue.load(project_id)
    return project, draw_project_group(project, 1, seed).variants[0]


def go_through(project, variant, answer, reveals=False):
    """`answer(stage, the givens on its page)` gives what is typed. Returns each stage's opening and mark."""
    run, done = Run(project, variant, reveals), {}
    for stage in project.stages.values():
        if opening := run.open(stage):
            page = write_values(stage.problem, opening.shown(stage.problem), stage.problem.givens)
            done[stage.name] = opening, run.hand_in(stage, opening, answer(stage, page), {})
        else:
            run.skip(stage)
    return done


def working(student=CAREFUL, **by_stage):
    """A stage's own student, or its answers as typed, may be given by name."""

    def answer(stage, page):
        own = by_stage.get(stage.name, student)
        return own if isinstance(own, dict) else simulate(stage.problem, page, own, "en", stage.name)

    return answer


def linked_names(project):
    links = [way for stage in project.stages.values() for way in (*stage.links.values(), stage.only_if) if way]
    return {key.rpartition("__")[2] for way in links for key in way.inputs}


def verdicts(done):
    return {(stage, name): step.verdict for stage, (_, mark) in done.items() for name, step in mark.steps.items()}


def lost(done):
    return [(stage, name) for stage, (_, mark) in done.items() for name, step in mark.steps.items() if step.credit < 1]


@pytest.mark.parametrize("project_id", SHIPPED)
class TestEveryShippedProject:
    @pytest.mark.parametrize("student", [Student(3), Student(4, "mixed", usual_constants=True, any_units=True)])
    def test_honest_rounding_stays_correct(self, project_id, student):
        done = go_through(*shipped(project_id), working(student))
        assert set(verdicts(done).values()) == {Verdict.CORRECT}

    def test_digits_carried_in_a_spreadsheet_but_never_typed_stay_correct(self, project_id):
        solved = solve_project(*shipped(project_id))

        def answer(stage, _):
            return simulate(stage.problem, solved[stage.name].given, Student(3, "full"), "en", 0)

        done = go_through(*shipped(project_id), answer)
        assert list(done) == list(solved)
        assert set(verdicts(done).values()) == {Verdict.CORRECT}

    def test_one_slip_costs_one_step_in_the_whole_project(self, project_id):
        project, variant = shipped(project_id)
        first = next(iter(project.stages.values()))
        carried = [
            (trace.stage, name)
            for opening, _ in go_through(project, variant, working()).values()
            for name, traces in opening.traces.items()
            for trace in traces
            if (step := project.stages[trace.stage].problem.steps.get(name)) and not step.is_exact
        ]
        for stage, name in [(first.name, first.problem.results[0]), *carried[:1], *carried[-1:]]:
            slipping = replace(CAREFUL, slips={name: scaled(project.stages[stage].problem.steps[name], 1.05)})
            done = go_through(project, variant, working(**{stage: slipping}))
            assert lost(done) == [(stage, name)]
            brought = [held for opening, _ in done.values() for held in opening.own.values() if held.is_wrong]
            assert brought or (stage, name) not in carried

    def test_a_wrong_conclusion_costs_one_step_wherever_it_leads(self, project_id):
        project, variant = shipped(project_id)
        solved = solve_project(project, variant)
        used = linked_names(project)
        deciding = [
            (stage, step)
            for stage in map(project.stages.get, solved)
            for step in map(stage.problem.steps.get, stage.problem.results)
            if step.options and not step.accept and step.name in used and solved[stage.name].values[step.name]
        ]
        for stage, step in deciding:
            slipping = replace(CAREFUL, slips={step.name: other_option(step)})
            done = go_through(project, variant, working(**{stage.name: slipping}))
            assert lost(done) in ([(stage.name, step.name)], []), step.name

    def test_blank_stages_block_nothing(self, project_id):
        project, variant = shipped(project_id)
        blank = {name: {} for name in list(project.stages)[::2]}
        done = go_through(project, variant, working(**blank))
        assert list(done) == list(solve_project(project, variant))
        assert {stage: mark.score for stage, (_, mark) in done.items()} == {name: name not in blank for name in done}

    def test_nonsense_leaves_every_stage_solvable_from_its_page(self, project_id):
        project, variant = shipped(project_id)
        random = Random(project_id)

        def answer(stage, page):
            assert simulate(stage.problem, page, CAREFUL, "en", 0)
            junk = ("0", "1", "-5", "1e300", "1e-300", "7.3", "123456", "what?")
            quantities = map(stage.problem.quantity, (*stage.problem.choices, *stage.problem.results))
            return {
                q.name: random.choice(list(q.options)) if q.options else f"{random.choice(junk)} {q.unit.text}"
                for q in quantities
            }

        done = go_through(project, variant, answer)
        assert {name for name in solve_project(project, variant) if not project.stages[name].only_if} <= set(done)
        for name, (opening, _) in done.items():
            problem = project.stages[name].problem
            assert statement_for_values(problem, opening.shown(problem), "ru").givens


def test_a_wrong_conclusion_changes_the_branch_of_the_pump_installation():
    project, variant = shipped("pump-unit/installation")
    stage = next(stage for stage in project.stages.values() if "method" in stage.problem.steps)
    slipping = replace(CAREFUL, slips={"method": other_option(stage.problem.steps["method"])})
    done = go_through(project, variant, working(**{stage.name: slipping}))
    assert done.keys() ^ solve_project(project, variant).keys()
    assert lost(done) == [(stage.name, "method")]


def test_a_choice_out_of_range_costs_one_step_though_typed_again_in_a_later_stage():
    def answer(stage, page):
        chosen = {"S_aux": "260 m**2"} if "S_aux" in stage.problem.choices else {}
        return simulate(stage.problem, page | chosen, CAREFUL, "en", 0) | chosen

    done = go_through(*shipped("air-supply/network-and-station"), answer)
    asking = [name for name, (_, mark) in done.items() if "S_aux" in mark.steps]
    assert len(asking) > 1
    assert lost(done) == [(asking[0], "S_aux")]


def sample_with(**changes):
    """The sample project, with a piece of text replaced in each named problem."""
    files = dict(SAMPLE.files)
    for name, (old, new) in changes.items():
        files[f"problems/{name}.toml"] = files[f"problems/{name}.toml"].replace(old, new)
    return load_project(replace(SAMPLE, files=files)), TestSampleProject.variant


def test_a_branch_that_only_a_slip_leads_to_is_passed_by_if_it_cannot_be_solved():
    narrow = sample_with(widen=("[given]", 'require = ["v > 3 [m/s]"]\n[given]'))
    done = go_through(*narrow, working(flow={"v": "2 m/s", "G": "20 kg/s", "fast": "yes"}))
    assert list(done) == ["flow", "power"]
    assert lost(done) == [("flow", "fast")]


def test_of_several_wrong_values_only_those_of_no_use_are_replaced():
    project, variant = sample_with(
        flow=('name = "G"', 'name = "w"\nformula = "Q / A / 4"\nunit = "m/s"\n[[step]]\nname = "G"'),
        power=('"]\n[given]', '", "w > 0 [m/s]"]\n[given]\nw = { unit = "m/s", from = 0.1, to = 1 }'),
    )
    done = go_through(project, variant, working(flow={"v": "-2.5 m/s", "w": "-3 m/s", "G": "23 kg/s", "fast": "no"}))
    shown = done["power"][0].shown(project.stages["power"].problem)
    assert shown == pytest.approx({"v": 2, "w": 0.5, "G": 23, "dp": 1e5})


def test_a_wrong_value_is_put_right_by_the_students_own_right_conclusion():
    last = "else 'no'\""
    step = "\n[[step]]\nname = 'k'\nunit = 'kg/s'\nformula = \"2 * G if fast == 'yes' else G\""
    project, variant = sample_with(
        flow=(last, last + step), power=("[given]", "[given]\nk = { unit = 'kg/s', value = 1 }")
    )
    answers = {"v": "2.99 m/s", "G": "29.9 kg/s", "fast": "yes", "k": "77 kg/s"}
    done = go_through(project, variant | {"Q": "29.9 L/s"}, working(flow=answers))
    assert lost(done) == [("flow", "k")]
    assert done["power"][0].given["k"] == "59.8 kg/s"


class TestSampleProject:
    """The flow is 20 L/s, so the speed is 2 m/s, which is not too fast."""

    project, variant = load_project(SAMPLE), {"Q": "20 L/s", "flow.A": "0.01 m**2", "power.dp": "100 kPa"}

    def go(self, reveals=False, **by_stage):
        return go_through(self.project, self.variant, working(**by_stage), reveals)

    def shown(self, done, stage):
        return done[stage][0].shown(self.project.stages[stage].problem)

    def test_right_conclusion_passes_the_branch_by(self):
        assert list(self.go()) == ["flow", "power"]

    def test_wrong_conclusion_opens_the_branch(self):
        done = self.go(flow={"v": "2 m/s", "G": "20 kg/s", "fast": "yes"})
        assert list(done) == ["flow", "widen", "power"]
        assert lost(done) == [("flow", "fast")]
        assert self.shown(done, "power")["v"] == pytest.approx(1)
        assert done["power"][0].traces["v"] == {Trace("widen", How.OWN)}

    def test_a_slip_that_changes_the_conclusion_is_followed_down_the_branch(self):
        done = self.go(flow={"v": "4 m/s", "G": "20 kg/s", "fast": "yes"})
        assert lost(done) == [("flow", "v")]
        assert verdicts(done)["widen", "v_new"] is Verdict.FOLLOW_THROUGH

    def test_next_stage_shows_the_value_as_typed_and_takes_the_right_one_too(self):
        done = self.go(flow={"v": "250 cm/s", "fast": "no"}, power={"q": "200 kW/m**2"})
        assert self.shown(done, "power")["v"] == pytest.approx(2.5)
        assert verdicts(done)["power", "q"] is Verdict.CORRECT

    @pytest.mark.parametrize("typed", ["", "fast", "0 m/s", "-2.5 m/s"])
    def test_a_value_of_no_use_is_supplied(self, typed):
        done = self.go(flow={"v": typed, "fast": "no"})
        assert self.shown(done, "power")["v"] == pytest.approx(2)
        assert done["power"][0].traces["v"] == {Trace("flow", How.SUPPLIED)}
        assert done["power"][1].score == 1

    def test_only_the_value_of_no_use_is_replaced(self):
        done = self.go(flow={"v": "-2.5 m/s", "G": "23 kg/s", "fast": "no"})
        assert self.shown(done, "power") == pytest.approx({"v": 2, "G": 23, "dp": 1e5})

    def test_revealed_values_replace_wrong_ones_and_pick_the_branch(self):
        done = self.go(reveals=True, flow={"v": "4 m/s", "G": "20 kg/s", "fast": "yes"}, power={"q": "400 kW/m**2"})
        assert list(done) == ["flow", "power"]
        assert self.shown(done, "power")["v"] == pytest.approx(2)
        assert done["power"][0].traces["v"] == {Trace("flow", How.REVEALED)}
        assert verdicts(done)["power", "q"] is Verdict.WRONG
