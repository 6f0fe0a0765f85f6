"""The symbols that a step's formula may use, and every way to type each."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass

from grader.answers.formula.characters import GREEK, in_latin, plain_signs
from grader.answers.formula.functions import EULER, IMAGINARY, PI
from problems.formulas.nodes import Constant, Name, Node
from problems.presentation.wording import symbol_from_name
from problems.text import LANGUAGES, NO_TEXT, Text
from problems.units import Unit

_GREEK_LETTERS = {letter: name for name, letter in GREEK.items() if in_latin(letter) == letter}
_SHORT_GREEK = {"lam": "λ", "lamda": "λ", "eps": "ε"}
_HEAD_AND_DIGITS = re.compile(r"(\D+)([0-9]+)")
_OF_INTEGRATION = ("C", "c", "K", "k", "const", "Const", "C_1", "c_1")
_OF_FAMILY = (*"ABCDKabck", *(f"{letter}_{index}" for letter in "CcAKk" for index in range(5)))


@dataclass(frozen=True, slots=True)
class Symbol:
    """`shown` is the author's LaTeX for it. `is_free` marks an arbitrary constant, which the student brings."""

    node: Name | Constant
    is_positive: bool = False
    shown: Text = NO_TEXT
    is_free: bool = False

    @property
    def name(self) -> str:
        return self.node.name

    def latex(self, lang: str) -> str:
        return self.shown[lang] or symbol_from_name(self.name)


class Symbols:
    """Make one for a step and keep it: it holds the table of spellings.

    `is_complex` lets i and j be the imaginary unit. A symbol's own spelling wins over them, and over e and π.
    """

    def __init__(self, symbols: Iterable[Symbol], *, is_complex: bool = False) -> None:
        self.by_name = {symbol.name: symbol for symbol in symbols}
        self.is_complex = is_complex
        self.spellings: dict[str, tuple[Node, ...]] = {}
        # What a student sees wins over a name in the file, and both over a spelling with no subscript sign.
        self._add((way, each) for each in self.own() for way in _shown_ways(each))
        self._add((way, each) for each in self.own() for way in _ways(each.name))
        self._add((way, each) for each in self.by_name.values() if each.is_free for way in _ways(each.name))
        marked = dict(self.spellings)
        self._add((_run_in(way), self.by_name[_name(node)]) for way, nodes in marked.items() for node in nodes)
        self.run_in = self.spellings.keys() - marked.keys()
        constants = dict.fromkeys(("π", "pi", "Pi", "PI", "пи", "Пи", "п", "%pi"), PI) | dict.fromkeys(
            ("e", "%e"), EULER
        )
        constants |= dict.fromkeys(("i", "j", "%i") if is_complex else (), IMAGINARY)
        self.spellings = {way: (node,) for way, node in constants.items()} | self.spellings
        self.pattern = re.compile("|".join(map(re.escape, sorted(self.spellings, key=len, reverse=True))))

    @classmethod
    def of_units(cls, units: Mapping[str, Unit], positive: Collection[str] = (), is_complex: bool = False) -> "Symbols":
        """A symbol with a unit is positive; any other is any real number, unless it is listed."""
        symbols = (Symbol(Name(name, unit), bool(unit.text) or name in positive) for name, unit in units.items())
        return cls(symbols, is_complex=is_complex)

    def own(self) -> list[Symbol]:
        return [symbol for symbol in self.by_name.values() if not symbol.is_free]

    def with_constants(self, *, several: bool = False) -> "Symbols":
        """Also the letters that students take for a constant of integration, or for `several` arbitrary constants."""
        names = [name for name in (_OF_FAMILY if several else _OF_INTEGRATION) if name not in self.spellings]
        free = [Symbol(Name(name), is_positive=True, is_free=True) for name in names]
        return Symbols([*self.by_name.values(), *free], is_complex=self.is_complex)

    def typed_as(self, name: str, lang: str) -> str:
        """The plainest text that is read as this symbol."""
        if symbol := self.by_name.get(name):
            for way in _ways(plain_signs(symbol.latex(lang))):
                if self.spellings.get(in_latin(way)) == (symbol.node,):
                    return way
        return name

    def spell(self, word: str) -> bool:
        """Whether a word is also a product of one-letter symbols."""
        nodes = (self.spellings.get(letter, (EULER,))[0] for letter in word)
        return all(node is not EULER and not self.is_free(node) for node in nodes)

    def is_free(self, node: Node) -> bool:
        return isinstance(node, Name) and self.by_name[node.name].is_free

    def _add(self, ways: Iterable[tuple[str, Symbol]]) -> None:
        found: dict[str, dict[Node, None]] = {}
        for way, symbol in ways:
            if way:
                found.setdefault(in_latin(way), {})[symbol.node] = None
        self.spellings = {way: tuple(nodes) for way, nodes in found.items()} | self.spellings


def _name(node: Node) -> str:
    assert isinstance(node, Name | Constant)
    return node.name


def _shown_ways(symbol: Symbol) -> Iterator[str]:
    for lang in LANGUAGES if symbol.shown else ():
        yield from _ways(plain_signs(symbol.shown[lang]))


def _ways(written: str) -> Iterator[str]:
    """`rho_1` is ρ_1, rho_1, ρ_{1} and so on; the plainest comes first."""
    head, _, index = re.sub("[{} ]", "", written).partition("_")
    if not index and (numbered := _HEAD_AND_DIGITS.fullmatch(head)):
        yield head
        head, index = numbered.groups()
    if head in ("Delta", "delta") and index:
        yield from (change + way for way in _ways(index) for change in ("Δ", "Δ ", GREEK[head]))
    for first in _letters(head):
        if not index:
            yield first
        for last in _letters(index) if index else ():
            bare = last.replace("_", "")
            yield from (f"{first}_{last}", f"{first}_{bare}", f"{first}_{{{bare}}}", f"{first}_({bare})")


def _letters(word: str) -> list[str]:
    if letter := GREEK.get(word) or _SHORT_GREEK.get(word):
        return [letter, word, _GREEK_LETTERS.get(letter, word)]
    if len(word) == 2 and word[0] in "dΔ":
        return [word, f"Δ{word[1]}", f"Δ {word[1]}"]
    return [word, _GREEK_LETTERS.get(word, word)]


def _run_in(way: str) -> str:
    return re.sub("[_{}()]", "", way)
