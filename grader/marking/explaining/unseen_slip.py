"""One slip in a hidden or blank step shows in every answer that uses it, and only the first pays."""

from grader.marking.judging.walk import Walk


def suspects(walk: Walk) -> list[str]:
    return [name for name, diagnosis in walk.diagnoses.items() if diagnosis.unseen_at]


def proposal(walk: Walk, name: str) -> Walk | None:
    first = next(each for each, diagnosis in walk.diagnoses.items() if diagnosis.slip is walk.diagnoses[name].slip)
    return None if first == name else walk.charging_once([first, name], walk.diagnoses[first])
