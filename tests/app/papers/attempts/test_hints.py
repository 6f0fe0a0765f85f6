"""No hint gives its step's result, or a formula that the paper hides."""

import re

import pytest
from markupsafe import Markup

from app.papers.kinds.hints import step_hints
from generators.variants import draw_group
from problems import catalogue
from problems.presentation.solution import worked_solution
from problems.presentation.wording import Wording
from problems.presentation.working import method_lines
from tests.support.papers import WALL, make_assignment, paper_of, start


def numbers_in(html):
    text = Markup(re.sub(r"<mspace[^>]*>", "", html).replace("</mn><mn>", "").replace("<", " <")).striptags()
    return [float(number) for number in re.findall(r"\d+(?:\.\d+)?", text)]


@pytest.mark.parametrize("are_examples", [False, True], ids=["manuals", "examples"])
def test_no_shipped_problems_hint_gives_its_steps_result(are_examples):
    problem_ids = [name for name in catalogue.problem_ids() if name.startswith("examples/") == are_examples]
    told, with_numbers, steps = [], 0, 0
    for problem in map(catalogue.load, problem_ids):
        words, [given] = Wording(problem, "en"), draw_group(problem, 1, "hints").variants
        solution = worked_solution(problem, given, "en")
        hints, in_russian = (
            step_hints(Wording(problem, lang), problem.results, worked_solution(problem, given, lang), True)
            for lang in ("en", "ru")
        )
        hidden = step_hints(words, problem.results, solution, False)
        for worked in (worked for worked in solution.steps if worked.name in hints):
            step = problem.steps[worked.name]
            assert len(hints[step.name]) == len(in_russian[step.name]), (problem.id, step.name)
            assert step.formula_given or len(hidden[step.name]) == bool(step.hint), (problem.id, step.name)
            if step.value_kind.name == "formula":
                assert len(hints[step.name]) == bool(step.hint), "its method is its answer"
            # The method is the same for every variant, so it cannot tell this one's result.
            own = [hint for hint in hints[step.name] if hint != Markup("<br>").join(method_lines(step, words))]
            if step.value_kind.is_compound:
                assert not own, "a part of the result would stand among the numbers"
                continue
            steps, with_numbers = steps + 1, with_numbers + bool(own)
            for hint in own:
                worked_lines = [line for line in hint.split("<br>") if "<mo>=" in line.split("<wbr>")[0]]
                if step.options or re.search(r"<wbr><math[^>]*><mrow></mrow><mo>=", "".join(worked_lines)):
                    told.append((problem.id, step.name))
                elif result := numbers_in(re.sub(r"(?<=\d)\s(?=\d)", "", worked.value))[0]:
                    multiples = [pytest.approx(result * 10.0**power, rel=5e-4) for power in range(-6, 7)]
                    told += [(problem.id, step.name) for number in numbers_in(hint) if number in multiples]
    assert not told
    assert with_numbers > 0.7 * steps


@pytest.mark.parametrize("shows", ["formulas", "steps"])
def test_a_page_with_hints_holds_no_formula_that_its_rules_hide(group, student, student_client, shows):
    start(student_client, paper := paper_of(make_assignment(group, "practice", shows=shows), student))
    page, problem = student_client.get(f"/work/{paper.id}").text, catalogue.load(WALL)
    derived = [step for step in problem.steps.values() if not step.formula_given and step.name in problem.results]
    assert {method_lines(step, Wording(problem, "en"))[0] in page for step in derived} == {shows == "formulas"}


def test_a_hint_to_a_system_holds_both_sides_of_its_equations():
    problem = catalogue.load("examples/two-source-circuit")
    given = {"E_1": "39 V", "E_2": "21 V", "R_1": "7 ohm", "R_2": "5 ohm", "R_3": "13 ohm"}
    hints = step_hints(Wording(problem, "en"), ["I_3"], worked_solution(problem, given, "en"), True)
    assert [numbers_in(line) for line in hints["I_3"][-1].split("<br>")] == [[39, 1, 7, 3, 13], [21, 2, 5, 3, 13]]
