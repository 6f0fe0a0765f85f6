"""Walking a paper, then looking at it again as a whole."""

from functools import lru_cache

from grader.marking.judging import judge
from grader.marking.loops import through_loop
from grader.marking.paper import Paper
from grader.marking.walk import NO_NAMES, Standing, Walk, start
from grader.marking.ways import ways_of
from problems.graph import upstream
from problems.model import Problem

# Each second look is a whole walk, so a paper of junk must not ask for one at every step.
_SECOND_LOOKS = 6


def review(paper: Paper) -> Walk:
    return _with_idle_slips(_with_small_slips(_with_slips_not_carried(_walk(paper))))


@lru_cache(maxsize=256)
def earlier_names(problem: Problem) -> dict[str, set[str]]:
    """For each step, all that it depends on."""
    needs = {name: ways_of(step).inputs for name, step in problem.steps.items()}
    return {name: upstream(needs, name) for name in needs}


def _walk(
    paper: Paper, blamed: frozenset[str] = NO_NAMES, dropped: frozenset[str] = NO_NAMES, *, kindly: bool = False
) -> Walk:
    walk = start(paper, blamed, dropped)
    walk.gives_benefit_of_doubt = kindly
    for block in paper.problem.blocks:
        if block.assumed:
            walk = through_loop(walk, block)
        else:
            judge(walk, block.steps[0])
    return walk


def _with_slips_not_carried(walk: Walk) -> Walk:
    """Of several slips behind a step, a student may have carried one on and only mistyped another."""
    wrong = walk.standing(Standing.WRONG)
    behind = [walk.slips_behind(name) - {name} for name in wrong]
    doubtful = {slip for slips in behind for slip in slips if len(slips) > 1 or _has_sources(walk, slip)}
    for name in [name for name in wrong if name in doubtful][:_SECOND_LOOKS]:
        trial = _walk(walk.paper, dropped=walk.dropped | {name})
        if _wrong(trial) < _wrong(walk):
            walk = trial
    return walk


def _with_idle_slips(walk: Walk) -> Walk:
    """Of several slips behind a step that follows through, some may be too small to have moved it."""
    wrong = walk.standing(Standing.WRONG)
    behind = [walk.slips_behind(name) for name in walk.standing(Standing.FOLLOWS)] if len(wrong) > 1 else []
    shared = {slip for slips in behind for slip in slips if len(slips) > 1}
    for name in [name for name in wrong if name in shared][:_SECOND_LOOKS]:
        if _wrong(_walk(walk.paper, walk.blamed, walk.dropped | walk.idle | {name})) <= _wrong(walk):
            walk.idle |= {name}
    return walk


def _with_small_slips(walk: Walk) -> Walk:
    """A value that rounding does not explain is wrong if it alone moves a later step past the tolerance."""
    suspects = [name for name, finding in walk.findings.items() if finding.is_unexplained]
    looks = 0
    for name in suspects:
        earlier = earlier_names(walk.paper.problem)
        moved = [later for later, finding in walk.findings.items() if finding.has_drifted and name in earlier[later]]
        if not moved or (looks := looks + 1) > _SECOND_LOOKS:
            continue
        trial = _walk(walk.paper, walk.blamed | {name}, walk.dropped, kindly=True)
        is_only_slip = _wrong(trial) <= _wrong(walk) | {name}
        if is_only_slip and any(trial.findings[later].standing is Standing.FOLLOWS for later in moved):
            walk = _walk(walk.paper, trial.blamed, walk.dropped)
    return walk


def _wrong(walk: Walk) -> set[str]:
    return set(walk.standing(Standing.WRONG))


def _has_sources(walk: Walk, name: str) -> bool:
    return name in walk.findings and bool(walk.findings[name].sources)
