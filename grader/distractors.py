"""Any step as a multiple-choice question, whose wrong options are the results of plausible slips."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import islice
from random import Random
from typing import Any

from grader.marking import mark_problem, wording
from grader.marking.judging.routes import carried_on, route_to
from grader.marking.judging.walk import Diagnosis
from grader.marking.paper import Paper, reference
from grader.mistakes import slips_of
from grader.mistakes.efficiency import EFFICIENCY_WORDS
from grader.policy import DEFAULT_POLICY, Policy
from grader.tolerance import EXACT_DIGITS
from problems.errors import InputError
from problems.formulas.lookups import Search
from problems.model import Problem, Step
from problems.numbers import format_number, round_to_digits
from problems.spellings import unit_label
from problems.text import LANGUAGES, Text
from problems.units import Kind

_APART = 3  # tolerances between any two options
_MOST_EARLIER_STEPS = 8
_BELIEVABLE = (5, 100, 1e4)  # times too large or small; the nearer are offered first
_FILLING_RATIO = 1.17


@dataclass(frozen=True, slots=True)
class Offer:
    """`text` reads back as `value` in its own language. Only a filler, where slips ran out, has no `mistake`."""

    value: Any
    text: Text
    mistake: str | None
    feedback: Text


@dataclass(frozen=True, slots=True)
class Offers:
    right: Offer
    wrong: tuple[Offer, ...]


def distractors(
    problem: Problem, given: Mapping[str, str], name: str, count: int, seed: int | str, policy: Policy = DEFAULT_POLICY
) -> Offers:
    """The right option and up to `count - 1` wrong ones, in no order for showing: shuffle or sort them."""
    values = reference(problem, given)
    if name not in problem.steps or values[name] is None:
        raise InputError(f"this variant has no step “{name}”", f"в этом варианте нет шага «{name}»")
    if problem.steps[name].value_kind.is_compound:
        raise InputError(
            f"step “{name}” cannot be asked with options: its answer is not one number",
            f"шаг «{name}» нельзя задать с вариантами ответа: его ответ — не одно число",
        )
    step, paper = problem.steps[name], Paper(problem, policy, values, {}, {})
    pool = _Pool(paper, given, step, Random(seed))
    right = pool.offer(values[name], None, wording.CORRECT)
    return Offers(right, tuple(pool.options(count - 1) if step.options else pool.numbers(right, count - 1)))


class _Pool:
    def __init__(self, paper: Paper, given: Mapping[str, str], step: Step, random: Random) -> None:
        self.paper, self.given, self.step, self.random = paper, given, step, random
        self.values = paper.reference
        self.taken = [self.values[step.name]]
        self.unnamed = wording.wrong(step, None)

    def offer(self, value: Any, mistake: str | None, text: Text) -> Offer:
        digits = EXACT_DIGITS if self.step.is_exact else self.paper.safe_digits(self.step)
        if not self.step.options:
            value = self.step.unit.to_si(round_to_digits(self.step.unit.from_si(value), digits))
        return Offer(value, _shown(self.paper.problem, self.step, value, digits), mistake, text)

    def options(self, wanted: int) -> list[Offer]:
        slipped = {offer.value: offer for offer in reversed(list(self._slipped()))}
        offers = [slipped.get(option) or self.offer(option, None, self.unnamed) for option in self.step.options]
        self.random.shuffle(offers)
        offers.sort(key=lambda offer: offer.mistake is None)
        return list(islice(filter(self._earns_nothing, offers), wanted))

    def numbers(self, right: Offer, wanted: int) -> list[Offer]:
        """So many below the right one as chance says, so that its rank by size tells nothing."""
        below = self.random.randint(0, wanted)
        offers = sorted(self._slipped(), key=lambda offer: self._oddness(offer.value, right.value))
        offers += self._fillers(right.value)
        found = self._take([offer for offer in offers if offer.value < right.value], below)
        found += self._take([offer for offer in offers if offer.value > right.value], wanted - len(found))
        return found + self._take(offers, wanted - len(found))

    def _take(self, offers: list[Offer], wanted: int) -> list[Offer]:
        """Slips of different kinds first."""
        found: list[Offer] = []
        for may_repeat in (False, True):
            for offer in offers:
                is_fresh = offer.mistake is not None and all(offer.mistake != other.mistake for other in found)
                is_wanted = len(found) < wanted and (may_repeat or is_fresh)
                if is_wanted and self._is_apart(offer.value) and self._earns_nothing(offer):
                    found.append(offer)
                    self.taken.append(offer.value)
        return found

    def _earns_nothing(self, offer: Offer) -> bool:
        """Honest rounding of the earlier steps, another right pick or a misprint would earn credit."""
        name, paper = self.step.name, self.paper
        answers = {name: offer.value if self.step.options else offer.text.en}
        return not mark_problem(paper.problem, self.given, answers, "en", paper.policy, asked=[name]).score

    def _is_apart(self, value: float) -> bool:
        """Nor may it mirror another: the right one would show as the middle of the pair."""
        right, *wrong = map(self.step.unit.from_si, self.taken)
        if right and any(
            math.isclose(self.step.unit.from_si(value) * other, right * right, rel_tol=0.02) for other in wrong
        ):
            return False
        gaps = [
            (abs(value - other), self.paper.allowance(self.step, max(value, other, key=abs))) for other in self.taken
        ]
        return all(gap > _APART * allowed + abs(value) * 1e-6 for gap, allowed in gaps)

    def _oddness(self, value: float, right: float) -> int:
        number, right_number = self.step.unit.from_si(value), self.step.unit.from_si(right)
        if number * right_number <= 0:
            return len(_BELIEVABLE)
        return sum(not 1 / limit < number / right_number < limit for limit in _BELIEVABLE)

    def _slipped(self) -> Iterator[Offer]:
        """Slips in the step itself, then in the steps before it, carried on."""
        route = route_to(self.paper.problem, self.step, lambda name: self.values[name] is not None)
        for place in range(len(route))[::-1][: 1 + _MOST_EARLIER_STEPS]:
            for slip in slips_of(self.paper.problem, route[place]):
                value = carried_on(slip, route[place:], self.values)
                if value is not None and self._could_be(value):
                    yield self.offer(value, slip.mistake, wording.wrong(route[place], Diagnosis(slip)))

    def _could_be(self, value: Any) -> bool:
        step = self.step
        if step.options:
            return True
        if step.unit.kind is Kind.SIZE and (series := _series(step)):
            return value in series
        if EFFICIENCY_WORDS.search(step.label.en + step.label.ru) and 0 < self.values[step.name] <= 1:
            return bool(0 < value <= 1)
        is_unsigned = step.unit.kind in (Kind.TEMPERATURE, Kind.COUNT, Kind.SIZE, Kind.ABSOLUTE)
        return bool(value > 0 or not is_unsigned)

    def _fillers(self, right: float) -> list[Offer]:
        unit = self.step.unit
        number, distances = unit.from_si(right), [signed for far in range(1, 10) for signed in (far, -far)]
        if series := _series(self.step):
            values = sorted(series, key=lambda size: abs(size - right))
        elif self.step.is_exact or not number:
            stride = max(1, round(abs(number) * (_FILLING_RATIO - 1))) if number.is_integer() else number / 4
            values = [unit.to_si(number + distance * stride) for distance in distances]
        else:
            values = [unit.to_si(number * _FILLING_RATIO**distance) for distance in distances]
        return [self.offer(value, None, self.unnamed) for value in values if self._could_be(value)]


def _series(step: Step) -> list[float]:
    node = step.formula.node
    if step.is_exact and isinstance(node, Search) and node.column:
        return list(node.table.columns[node.column].cells.values())
    return []


def _shown(problem: Problem, step: Step, value: Any, digits: int) -> Text:
    """A value with its unit, as people write it."""
    if step.options:
        return step.options[value] or Text(value, value)
    number = step.unit.from_si(value)
    parts = [
        (format_number(number, lang, digits), unit_label(step.unit, lang, problem.spellings)) for lang in LANGUAGES
    ]
    return Text(*(f"{digits_text}{'' if label in ('', '°') else ' '}{label}" for digits_text, label in parts))
