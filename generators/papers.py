"""Dealing a group's papers from pools, so that each member of a pool is used equally often."""

import random
from collections import Counter
from collections.abc import Callable, Collection, Hashable, Iterable, Sequence
from typing import TypeVar

Member = TypeVar("Member", bound=Hashable)
Variant = TypeVar("Variant")


def deal(
    pool: Sequence[Member], each: int, avoid: Sequence[Collection[Member]], seed: str, dealt: Iterable[Member] = ()
) -> list[list[Member]]:
    """`each` different members for every paper, the least used first.

    `avoid` has an element a paper: the members that it gets only if the pool has no others.
    `dealt` is what the group's earlier papers already hold.
    """
    if not 0 < each <= len(pool):
        raise ValueError(f"cannot take {each} from a pool of {len(pool)}")
    rng = random.Random(seed)
    uses = Counter(dealt)
    hands = []
    for avoided in avoid:
        hand = sorted(pool, key=lambda member: (member in avoided, uses[member], rng.random()))[:each]
        rng.shuffle(hand)
        uses.update(hand)
        hands.append(hand)
    return hands


def vary(
    hands: Sequence[Sequence[Member]], draw: Callable[[Member, int], Iterable[Variant]]
) -> list[list[tuple[Member, Variant]]]:
    """Give every dealt member a variant. `draw` is asked once a member for all its variants, to keep them apart."""
    counts = Counter(member for hand in hands for member in hand)
    stock = {member: iter(draw(member, count)) for member, count in counts.items()}
    return [[(member, next(stock[member])) for member in hand] for hand in hands]


def numbers_down_the_list(available: Sequence[int], count: int, start: int = 0) -> list[int]:
    """A manual's variant numbers for `count` students in list order, wrapping round when they run out."""
    return [available[(start + place) % len(available)] for place in range(count)]
