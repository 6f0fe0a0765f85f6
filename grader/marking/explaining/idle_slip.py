"""Of several slips behind a step that follows through, some may be too small to have moved it."""

from dataclasses import replace

from grader.marking.explaining.carried_on import walk_through
from grader.marking.judging.walk import Standing, Walk


def suspects(walk: Walk) -> list[str]:
    wrong = walk.standing(Standing.WRONG)
    behind = [walk.slips_behind(name) for name in walk.standing(Standing.FOLLOWS)] if len(wrong) > 1 else []
    return [name for name in wrong if any(name in slips and len(slips) > 1 for slips in behind)]


def proposal(walk: Walk, name: str) -> Walk | None:
    without = walk_through(walk.paper, walk.supposed.dropping(name, *walk.idle))
    return replace(walk, idle=walk.idle | {name}) if without.slips <= walk.slips else None
