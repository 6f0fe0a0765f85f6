"""How near two compound values are, part by part."""

from typing import Any

from problems.model import Step


def is_within(step: Step, value: Any, right: Any, relative: float, absolute: float = 0.0) -> bool:
    kind = step.value_kind
    figures, wanted = kind.figures(value), kind.figures(right)
    return len(figures) == len(wanted) and all(
        abs(figure - other) <= max(relative * scale, absolute)
        for figure, other, scale in zip(figures, wanted, kind.scales(right), strict=True)
    )
