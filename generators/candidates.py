"""Solved random variants, and the reasons why other draws were thrown away."""

import time
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from generators.givens import Random
from problems.errors import SolveError
from problems.formulas.nodes import Values
from problems.text import Text

_HOPELESS = 5_000  # draws in a row with no variant
_FAILURES_EACH = 300  # for each variant asked for
# Seconds of the thread's own computing. Only a pathological file meets this limit,
# so neither the clock nor a busy server changes what a seed gives.
_SECONDS, _SECONDS_EACH = 20.0, 0.1


@dataclass(frozen=True, slots=True)
class Candidate:
    """`solved` holds the SI values of each part: the one problem, or the stages of a project that apply."""

    given: dict[str, str]
    solved: Mapping[str, Values]


@dataclass(slots=True)
class Supply:
    """Draws with a bound on the effort. `attempt` raises `SolveError` for a draw that is no good."""

    attempt: Callable[[Random], Candidate]
    random: Random
    wanted: int
    found: int = 0
    failures: Counter[Text] = field(default_factory=Counter)
    started: float = field(default_factory=time.thread_time)

    @property
    def is_spent(self) -> bool:
        if time.thread_time() - self.started > _SECONDS + _SECONDS_EACH * self.wanted * bool(self.found):
            return True
        return self.failures.total() >= _HOPELESS + _FAILURES_EACH * self.wanted * bool(self.found)

    def take(self, count: int) -> list[Candidate]:
        """So many more, or fewer once the effort is spent."""
        candidates: list[Candidate] = []
        while len(candidates) < count and not self.is_spent:
            try:
                candidates.append(self.attempt(self.random))
                self.found += 1
            except SolveError as error:
                self.failures[error.cause] += 1
        return candidates

    def hopeless(self, name: str) -> SolveError:
        [(cause, times)], tries = self.failures.most_common(1), self.failures.total()
        return SolveError(
            f"{name}: none of {tries} random draws gave a variant; the commonest cause ({times} times): {cause.en}",
            f"{name}: не получилось ни одного варианта (попыток: {tries}); чаще всего ({times}): {cause.ru}",
        )
