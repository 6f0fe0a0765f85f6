"""One bounded search over the kinds of explanation. A new kind is one file, and one entry here."""

from collections.abc import Sequence
from typing import Protocol

from grader.marking import junk
from grader.marking.explaining import idle_slip, misread_given, not_carried, one_equation, small_slip, unseen_slip
from grader.marking.explaining.carried_on import walk_through
from grader.marking.explaining.diagnosis import diagnose
from grader.marking.judging.walk import Standing, Supposed, Walk
from grader.marking.paper import Paper
from grader.mistakes import has_newer_slips, newer_slips_of


class Explanation(Protocol):
    def suspects(self, walk: Walk) -> list[str]:
        """The steps or givens where this may have happened."""

    def proposal(self, walk: Walk, name: str) -> Walk | None:
        """The paper as it reads if it happened there; None unless the other answers bear that out."""


# These change which steps are wrong, so they come before the slips are named.
_OF_VALUES: tuple[Explanation, ...] = (one_equation, not_carried, small_slip, idle_slip)
# These find one slip behind several wrong steps.
_OF_SLIPS: tuple[Explanation, ...] = (unseen_slip, misread_given)
# A look at a value costs a whole walk, so a paper of junk must not ask for one at every step.
_MOST_LOOKS = 6


def explain(paper: Paper) -> Walk:
    walk = _search(walk_through(paper, Supposed(instead=paper.own_ways)), _OF_VALUES, _MOST_LOOKS)
    wrong = walk.standing(Standing.WRONG)
    walk.diagnoses = {name: found for name in wrong if (found := diagnose(paper, name, walk.findings[name]))}
    walk = _search(walk, _OF_SLIPS)
    worked = [name for name in paper.entries if not paper.problem.steps[name].is_exact]
    walk.is_guesswork = bool(paper.fillers) or junk.is_guesswork(worked, set(wrong) - walk.diagnoses.keys())
    if wrong and has_newer_slips(paper.problem):
        for name in set(wrong) - walk.diagnoses.keys():
            if found := diagnose(paper, name, walk.findings[name], newer_slips_of):
                walk.diagnoses[name] = found
    return walk


def _search(best: Walk, explanations: Sequence[Explanation], most_looks: int | None = None) -> Walk:
    """Each proposal builds on the best reading so far, and is kept unless it charges a step that was not charged."""
    for explanation in explanations:
        for name in explanation.suspects(best)[:most_looks]:
            if (trial := explanation.proposal(best, name)) and trial.slips <= best.slips:
                best = trial
    return best
