"""From the credits of steps to the score of a problem."""

from collections.abc import Collection, Iterable


def problem_score(
    steps: Collection[float], choices: Iterable[float] = (), weights: Collection[float] | None = None
) -> float:
    """The mean credit of the asked steps, by their `weights` in the same order.

    A choice earns nothing, but one out of range costs the credit of an average step.
    """
    if not steps:
        return 1.0
    weights = weights if weights and any(weights) else [1.0] * len(steps)
    total = sum(weights)
    earned = sum(credit * weight for credit, weight in zip(steps, weights, strict=True))
    lost = sum(1 - credit for credit in choices) * (total / len(steps))
    return max(earned - lost, 0.0) / total
