"""Picking a group's variants together, so that no two students can share answers."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from generators.candidates import Candidate, Supply
from generators.clearance import close_calls
from generators.likeness import Likeness
from generators.telling_apart import untold_slips
from problems.model import Problem

_SPARE = 8
_NEARLY = 0.6  # tight picking is slow, and cannot make up for more
_POOL, _POOL_EACH = 2_000, 30


@dataclass(frozen=True, slots=True)
class Draw:
    """The first `distinct` variants differ from one another and from those taken; any others are the least alike."""

    variants: list[dict[str, str]]
    distinct: int


def pick_group(
    name: str, parts: Mapping[str, Problem], supply: Supply, taken: Sequence[Candidate], patience: int
) -> Draw:
    """Doubles a pool until it holds the group. Past `patience` draws for each student, the best so far will do.

    The best are clear of thresholds, and then tell most of the author's slips from the right answers.
    """
    count = supply.wanted
    if count <= 0:
        return Draw([], 0)
    pool: list[Candidate] = []
    closeness: list[int] = []
    untold: list[int] = []
    seen: set[tuple[str, ...]] = set()
    while True:
        for candidate in supply.take(supply.found or count + _SPARE):
            if (key := tuple(candidate.given.values())) not in seen:
                seen.add(key)
                pool.append(candidate)
                closeness.append(sum(close_calls(parts[part], values) for part, values in candidate.solved.items()))
                untold.append(sum(untold_slips(parts[part], values) for part, values in candidate.solved.items()))
        if not pool:
            raise supply.hopeless(name)
        likeness, taken_rows = Likeness(parts, [*pool, *taken]), range(len(pool), len(pool) + len(taken))
        clearest_first = np.lexsort((untold, closeness))
        free = likeness.unlike(taken_rows, clearest_first)
        picked = likeness.pick_in_order(free, count)
        is_last = supply.is_spent or supply.found >= _POOL + _POOL_EACH * count
        is_patient = not is_last and supply.found < patience * (count + _SPARE)
        if not is_patient and len(picked) < count and (is_last or len(picked) > _NEARLY * count):
            picked = max(picked, likeness.pick_tightly(free, count), key=len)
        # A slip that no variant tells apart is not worth waiting for.
        fewest_untold = untold[clearest_first[0]]
        could_be_better = any(closeness[row] or untold[row] > fewest_untold for row in picked)
        if is_last or (len(picked) == count and not (is_patient and could_be_better)):
            break
    rest = (
        likeness.least_alike([*taken_rows, *picked], clearest_first, count - len(picked)) if len(picked) < count else []
    )
    return Draw([dict(pool[row].given) for row in sorted(picked) + rest], len(picked))
