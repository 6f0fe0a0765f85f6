"""From the credits of steps to the score of a problem."""

from collections.abc import Collection, Iterable


def problem_score(steps: Collection[float], choices: Iterable[float] = ()) -> float:
    """The mean credit of the asked steps. A choice earns nothing, but one out of range costs a step's credit."""
    if not steps:
        return 1.0
    lost = sum(1 - credit for credit in choices)
    return max(sum(steps) - lost, 0.0) / len(steps)
