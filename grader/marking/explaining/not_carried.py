"""Of several slips behind a wrong step, a student may have carried one on and only mistyped another."""

from grader.marking.explaining.carried_on import walk_through
from grader.marking.judging.walk import Standing, Walk


def suspects(walk: Walk) -> list[str]:
    wrong = walk.standing(Standing.WRONG)
    behind = [walk.slips_behind(name) - {name} for name in wrong]
    return [
        name
        for name in wrong
        if any(name in slips and (len(slips) > 1 or walk.findings[name].sources) for slips in behind)
    ]


def proposal(walk: Walk, name: str) -> Walk | None:
    trial = walk_through(walk.paper, walk.supposed.dropping(name))
    return trial if len(trial.slips) < len(walk.slips) else None
