"""The arithmetic of item analysis."""

from collections import Counter
from collections.abc import Hashable, Sequence
from enum import StrEnum
from statistics import correlation, fmean, median
from typing import NamedTuple

from problems.numbers import per_cent

BINS = 10
# With fewer papers, a correlation or a majority is mostly chance.
FEWEST = 8
_NEGATIVE = -0.3
_MAJORITY = 0.5
_NEARLY_ALL = 0.8


class Response(NamedTuple):
    """One student at one question or step. `rest` is their score on the rest of the paper, if it has more."""

    credit: float
    rest: float | None
    answer: Hashable | None


class Doubt(StrEnum):
    RIVAL = "rival"
    BACKWARDS = "backwards"
    ALL_FAIL = "all_fail"


def histogram(scores: Sequence[float]) -> list[int]:
    """By the whole per cent that pages show, so that 89.6 stands with 90. The last bin takes 100 too."""
    counts = Counter(min(int(per_cent(score, 0)) * BINS // 100, BINS - 1) for score in scores)
    return [counts[place] for place in range(BINS)]


def discrimination(responses: Sequence[Response]) -> float | None:
    """The correlation of an item's credit with the rest of the paper: the corrected item-total correlation."""
    pairs = [(round(r.credit, 9), round(r.rest, 9)) for r in responses if r.rest is not None]
    credits, rests = [credit for credit, _ in pairs], [rest for _, rest in pairs]
    if len(pairs) < FEWEST or len(set(credits)) < 2 or len(set(rests)) < 2:
        return None
    return correlation(credits, rests)


def rival(responses: Sequence[Response]) -> tuple[Hashable, int] | None:
    """A wrong answer that most students gave, if they did no worse elsewhere than the others; and how many gave it."""
    answered = [response for response in responses if response.answer is not None]
    wrong = Counter(response.answer for response in answered if response.credit < 1)
    if len(answered) < FEWEST or not wrong:
        return None
    [(answer, count)] = wrong.most_common(1)
    theirs = [r.rest for r in answered if r.answer == answer and r.rest is not None]
    others = [r.rest for r in answered if r.credit == 1 and r.rest is not None]
    are_weaker = theirs and others and fmean(theirs) < fmean(others) - 1e-9
    return (answer, count) if count > _MAJORITY * len(answered) and not are_weaker else None


def doubt(responses: Sequence[Response]) -> Doubt | None:
    """Why the key looks wrong, if it does."""
    answered = [response for response in responses if response.answer is not None]
    if len(answered) < FEWEST:
        return None
    if rival(responses):
        return Doubt.RIVAL
    if _failing(answered) >= _NEARLY_ALL and _failing(_stronger_half(answered)) >= _NEARLY_ALL:
        return Doubt.ALL_FAIL
    # Below two standard errors as well, or a small group would raise a doubt by chance.
    if (figure := discrimination(answered)) is not None and figure < min(_NEGATIVE, -2 / len(answered) ** 0.5):
        return Doubt.BACKWARDS
    return None


def _failing(responses: Sequence[Response]) -> float:
    return fmean(response.credit == 0 for response in responses)


def _stronger_half(responses: Sequence[Response]) -> Sequence[Response]:
    middle = median(response.rest or 0.0 for response in responses)
    return [response for response in responses if (response.rest or 0.0) >= middle]
