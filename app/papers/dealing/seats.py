"""Papers for students, from an assignment's pools and its secret seed. The same inputs give the same papers."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from random import Random
from typing import Any

from app.assignments.models import Assignment, Entry, Item
from app.papers.facts.models import Part
from app.papers.kinds import kind_of
from app.people.identity.models import Student
from generators import papers

Variant = dict[str, Any]
Dealt = tuple[Entry, Variant]


@dataclass
class Seat:
    """One paper to be dealt. `seen` holds the digests of what the student had on earlier papers."""

    student: Student
    number: int = 1
    manual_number: int | None = None
    seen: set[str] = field(default_factory=set)
    parts: list[Dealt] = field(default_factory=list)


def fill(assignment: Assignment, seats: Sequence[Seat], earlier: Sequence[Dealt] = ()) -> dict[Entry, int]:
    """Deal each seat its parts, unlike each other and the `earlier` ones.

    Gives the entries that had too few distinct variants, with how many they have.
    """
    seed = f"{assignment.seed}/{seats[0].student.id}/{seats[0].number}" if seats else ""
    dealer = _Dealer(assignment, seed, earlier)
    # Small pools go first, so that a question which is also a fixed item is not drawn again for the same paper.
    for item in sorted(assignment.items, key=lambda item: len(item.entries) - item.count):
        dealer.deal(item, seats)
    for seat in seats:
        seat.parts.sort(key=lambda part: part[0].item.position)
    return dealer.short


def specimen(entry: Entry) -> Part:
    """A part that is on nobody's paper, for the teacher to read."""
    kind = kind_of(entry)
    variants, _ = kind.draw(entry, 1, "specimen", ())
    return Part(entry=entry, position=entry.id, variant=kind.complete(entry, variants[0], "specimen"))


class _Dealer:
    def __init__(self, assignment: Assignment, seed: str, earlier: Sequence[Dealt]) -> None:
        self.seed = seed
        self.manual = {variant["number"]: variant for variant in assignment.manual_variants}
        self.short: dict[Entry, int] = {}
        self.taken: dict[Entry, list[Variant]] = defaultdict(list)
        for entry, variant in earlier:
            self.taken[entry].append(variant)

    def deal(self, item: Item, seats: Sequence[Seat]) -> None:
        waiting = [seat for seat in seats if not self._deal_from_manual(item, seat)]
        avoid = [self._avoided(item, seat) for seat in waiting]
        dealt = [entry for entry in item.entries for _ in self.taken[entry]]
        hands = papers.deal(item.entries, item.count, avoid, f"{self.seed}/item/{item.id}", dealt)
        for seat, parts in zip(waiting, papers.vary(hands, self._draw), strict=True):
            seat.parts += parts

    def _deal_from_manual(self, item: Item, seat: Seat) -> bool:
        variant = self.manual.get(seat.manual_number)
        entry = next((entry for entry in item.entries if variant and entry.ref == variant["problem"]), None)
        if not variant or not entry or item.count > 1:
            return False
        seat.parts.append((entry, kind_of(entry).complete(entry, {"given": variant["given"]}, self._seed_of(seat))))
        return True

    def _avoided(self, item: Item, seat: Seat) -> set[Entry]:
        on_paper = {entry.digest for entry, _ in seat.parts}
        repeats = {entry for entry in item.entries if entry.dropped or entry.digest in on_paper}
        seen = repeats | {entry for entry in item.entries if entry.digest in seat.seen}
        # With too few unseen ones, the student gets them all, and some of the seen ones besides.
        lacking = item.count - (len(item.entries) - len(seen))
        spare = sorted(seen - repeats, key=lambda entry: entry.id)
        Random(self._seed_of(seat)).shuffle(spare)
        return seen - set(spare[: max(0, lacking)])

    def _draw(self, entry: Entry, count: int) -> list[Variant]:
        kind, seed, taken = kind_of(entry), f"{self.seed}/entry/{entry.id}", self.taken[entry]
        variants, distinct = kind.draw(entry, count, seed, taken)
        if distinct is not None:
            self.short[entry] = distinct
        return [kind.complete(entry, variant, f"{seed}/{place}") for place, variant in enumerate(variants)]

    def _seed_of(self, seat: Seat) -> str:
        return f"{self.seed}/student/{seat.student.id}"
