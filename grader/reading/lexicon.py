"""What a typed word may mean. The more that must be forgiven to get a meaning, the more it costs."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import pairwise, product
from typing import NamedTuple

from grader.reading.products import go_together
from problems.spellings import Extra, Role, Spelling, table
from problems.typed.characters import normalise
from problems.units import TEMPERATURE, parse_unit

WORD = r"""(?:[HhНн]2[OoОо0]|[^\W\d_])+|[°%‰'"₽€]"""
LONGEST_PHRASE = 4
LONGEST_RUN = 12
COURSE, EXACT, LOOK_ALIKE, RUN_TOGETHER, OTHER_CASE = -1, 0, 1, 2, 3

_CYRILLIC, _LATIN = "АВЕКМНОРСТХаекмортсух", "ABEKMHOPCTXaekmoptcyx"
_TO_LATIN = str.maketrans(_CYRILLIC, _LATIN)
_TO_CYRILLIC = str.maketrans(_LATIN, _CYRILLIC)
_ENDING = re.compile(
    r"(?<=\w\w)(?:и[яию]|ией|иями?|иях|[ая]м[и]?|[ая]х|[оеё]в|[ое]й|ого|[ыи][йехм]|ая|ое|ую|[аяуюеоыиь]|e?s|e)$"
)
_MAY_RUN_TOGETHER = (Role.NONE, Role.COLUMN, Role.GAUGE, Role.ABSOLUTE)


class Meaning(NamedTuple):
    """Usually one unit; several where they were run together, as in `kgK`."""

    cost: int
    spellings: tuple[Spelling, ...]


def without_underscores(text: str) -> str:
    """`lb_f` and `H₂O` are one word each."""
    return text.replace("_", "")


def stem(word: str) -> str:
    word = word if word.isascii() else word.translate(_TO_CYRILLIC)
    return _ENDING.sub("", word.lower())


@lru_cache(maxsize=4096)
def meanings(words: tuple[str, ...], extra: Extra) -> tuple[Meaning, ...]:
    """Of one word, or of a phrase such as `мм рт ст`, cheapest first."""
    costs: dict[Spelling, int] = {}
    for spellings, bonus in ((extra, COURSE), (None, 0)):
        for cost, spelling in _index(spellings).look_up(words):
            costs.setdefault(spelling, cost + bonus)
    return tuple(Meaning(cost, (spelling,)) for spelling, cost in sorted(costs.items(), key=lambda item: item[1]))


def run_together(word: str, extra: Extra) -> list[Meaning]:
    """The word as two or three symbols with no sign between them: `Нм`, `kgK`, `мчград`."""
    if len(word) > LONGEST_RUN or " " in word:
        return []
    found = []
    for pieces in _cuts(word):
        for parts in product(*(meanings((piece,), extra) for piece in pieces)):
            spellings = tuple(part.spellings[0] for part in parts)
            # `mm` is never m·m, nor `min` m·in.
            is_distinct = len({parse_unit(spelling.unit).dimension for spelling in spellings}) == len(spellings)
            is_kilogram = any(_is_degree(a) and b.name == "gram" for a, b in pairwise(spellings))  # `Kg` is never K·g
            if is_distinct and not is_kilogram and all(spelling.role in _MAY_RUN_TOGETHER for spelling in spellings):
                found.append(Meaning(sum(part.cost for part in parts) + RUN_TOGETHER * (len(parts) - 1), spellings))
    if any(meaning.cost <= EXACT for meaning in meanings((word,), extra)):
        # `nm` may be a careless N·m, but `atm` is not A·T·m.
        return [each for each in found if each.cost <= RUN_TOGETHER or (len(word) == 2 and _is_careless(each))]
    return found


def _is_careless(meaning: Meaning) -> bool:
    """The `k` of `km` and the `c` of `cm` are prefixes, not degrees."""
    first, second = meaning.spellings
    return go_together(first, second) and not _is_degree(first)


def _is_degree(spelling: Spelling) -> bool:
    return parse_unit(spelling.unit).dimension == TEMPERATURE


def _cuts(word: str) -> Iterator[tuple[str, ...]]:
    for first in range(1, len(word)):
        yield word[:first], word[first:]
        yield from ((word[:first], word[first:second], word[second:]) for second in range(first + 1, len(word)))


class _Index:
    def __init__(self, spellings: Iterable[Spelling]) -> None:
        self.symbols: dict[str, list[Spelling]] = defaultdict(list)
        self.shapes: dict[str, list[Spelling]] = defaultdict(list)
        self.lower_case: dict[str, list[Spelling]] = defaultdict(list)
        self.stems: dict[str, list[Spelling]] = defaultdict(list)
        for spelling in spellings:
            self.add(spelling)

    def add(self, spelling: Spelling) -> None:
        for symbol in (*spelling.symbols, *spelling.exact):
            for key in _keys(symbol):
                self.symbols[key].append(spelling)
                self.shapes[key.translate(_TO_LATIN)].append(spelling)
                if symbol not in spelling.exact:
                    self.lower_case[key.lower()].append(spelling)
        for name in spelling.words:
            self.stems[" ".join(map(stem, re.findall(WORD, name)))].append(spelling)

    def look_up(self, words: Sequence[str]) -> Iterator[tuple[int, Spelling]]:
        key = " ".join(words)
        exact = [*self.symbols.get(key, ()), *self.stems.get(" ".join(map(stem, words)), ())]
        yield from ((EXACT, spelling) for spelling in exact)
        yield from ((LOOK_ALIKE, spelling) for spelling in self.shapes.get(key.translate(_TO_LATIN), ()))
        # A word that is a unit as it stands is forgiven its script or its case, but not both.
        scripts = [key] if exact else [key, key.translate(_TO_LATIN), key.translate(_TO_CYRILLIC)]
        for cost, text in zip((OTHER_CASE, OTHER_CASE + LOOK_ALIKE, OTHER_CASE + LOOK_ALIKE), scripts, strict=False):
            recased = self.lower_case.get(text.lower(), ())
            yield from ((cost, spelling) for spelling in recased if _keeps_milli_and_mega(key, spelling))


@lru_cache(maxsize=256)
def _index(spellings: Extra | None) -> _Index:
    return _Index(table() if spellings is None else spellings)


def _keys(symbol: str) -> set[str]:
    """`л. с.` is typed as two words or as one. The grammar reads `м³` and `об/мин` from their parts."""
    text = without_underscores(normalise(symbol))
    if "/" in text or "^" in text:
        return set()
    words = re.findall(WORD, text)
    return {"".join(words)} if "*" in text else {"".join(words), " ".join(words)}


def _keeps_milli_and_mega(typed: str, spelling: Spelling) -> bool:
    if spelling.prefix == "milli":
        return typed[0].islower()
    if spelling.prefix == "mega":
        return typed[0].isupper() or (spelling.mega and typed.islower())
    return True
