"""The hints of a problem's steps."""

from collections.abc import Sequence

from markupsafe import Markup

from problems.presentation.markup import rich_text
from problems.presentation.solution import Solution
from problems.presentation.wording import Wording
from problems.presentation.working import method_lines


def step_hints(words: Wording, asked: Sequence[str], solution: Solution, formulas: bool) -> dict[str, list[Markup]]:
    """The mildest first. A hint holds a formula only if the paper shows that formula."""
    worked = {step.name: step.lines for step in solution.steps}
    hints = {}
    for name in asked:
        step = words.problem.steps[name]
        ladder = [[rich_text(step.hint, words.lang)]]
        if formulas or step.formula_given:
            method = method_lines(step, words)
            ladder += [method, [line for line in worked.get(name, []) if line not in method]]
        hints[name] = [hint for lines in ladder if (hint := Markup("<br>").join(lines))]
    return hints
