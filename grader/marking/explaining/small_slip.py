"""A value within the tolerance is wrong if rounding does not explain it, and it alone moves a later step past that."""

from grader.marking.explaining.carried_on import walk_through
from grader.marking.judging.walk import Standing, Walk
from grader.marking.judging.ways import earlier_names


def suspects(walk: Walk) -> list[str]:
    return [name for name, finding in walk.findings.items() if finding.is_unexplained and _moved(walk, name)]


def proposal(walk: Walk, name: str) -> Walk | None:
    if not (moved := _moved(walk, name)):
        return None
    trial = walk_through(walk.paper, walk.supposed.blaming(name)._replace(is_kind=True))
    if trial.slips <= walk.slips and any(trial.findings[later].standing is Standing.FOLLOWS for later in moved):
        return walk_through(walk.paper, walk.supposed.blaming(name))
    return None


def _moved(walk: Walk, name: str) -> list[str]:
    earlier = earlier_names(walk.paper.problem)
    return [later for later, finding in walk.findings.items() if finding.has_drifted and name in earlier[later]]
