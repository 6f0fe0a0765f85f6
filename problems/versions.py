"""Whether papers that were set on one version of a problem can be marked by another.

A paper stores a row or an option by its id, so each id has to keep its meaning.
"""

from collections.abc import Collection, Iterable, Mapping
from typing import NamedTuple

from problems.errors import InputError
from problems.formulas.nodes import equal
from problems.model import Problem, Quantity
from problems.presentation.statement import steps_with_formula
from problems.solver import solve
from problems.text import LANGUAGES, Text
from problems.values import read_givens
from problems.values.formulas import Symbolic

_OF_ROW = Text("the row “{label}” of the table “{owner}” {fault}", "строка «{label}» таблицы «{owner}» {fault}")
_OF_OPTION = Text("the option “{label}” of “{owner}” {fault}", "позиция «{label}» в списке «{owner}» {fault}")
_MOVED = Text("has moved from the id “{old}” to “{new}”", "сменила идентификатор «{old}» на «{new}»")
_GONE = Text("is gone", "удалена")
_REPLACED = Text("has been replaced by another", "заменена другой")


class _Likeness(NamedTuple):
    """In how many languages two rows have one label, and in how many cells they agree. Labels weigh more."""

    labels: int
    cells: int


def check_can_mark(
    shown: Problem,
    key: Problem,
    asked: Collection[str],
    variants: Iterable[Mapping[str, str]] = (),
    with_formula: Collection[str] = (),
) -> None:
    """Raises `InputError` unless `key` can mark papers that showed these variants of `shown` and asked these steps."""
    for name in (*shown.choices, *asked):
        if name not in (key.choices if name in shown.choices else key.results):
            raise InputError(f"“{name}” is no longer asked", f"величина «{name}» больше не спрашивается")
        old, new = shown.quantity(name), key.quantity(name)
        if (old.value_kind.name, old.value_kind.shape) != (new.value_kind.name, new.value_kind.shape):
            raise InputError(f"“{name}” has another unit, type or options", f"у «{name}» другой тип или другие ответы")
        if old.unit.without_head() != new.unit.without_head():
            raise InputError(f"“{name}” has another unit or options", f"у «{name}» другая единица или другие ответы")
        if _letters(old) != _letters(new) or _senses(old) - _senses(new):
            raise InputError(
                f"“{name}” has other letters or directions", f"у «{name}» другие буквы или другие направления"
            )
    for name in asked:
        was_asked = name in with_formula or (shown.steps[name].ask_formula and name in steps_with_formula(shown))
        if was_asked and name not in steps_with_formula(key):
            raise InputError(f"“{name}” no longer has a formula to ask for", f"у «{name}» больше нет формулы")
    check_same_ids(shown, key, asked)
    for given in variants:
        values = solve(key, read_givens(key, given))
        for name in asked:
            if isinstance(right := values[name], str) and right not in shown.steps[name].options:
                label = key.steps[name].options[right]
                raise InputError(
                    f"“{label['en']}” becomes the right answer to “{name}” on a paper that did not offer it",
                    f"верным ответом на «{name}» становится «{label['ru']}», а в работе его не предлагали",
                )


def _letters(quantity: Quantity) -> set[str]:
    return set(quantity.value_kind.symbols) if isinstance(quantity.value_kind, Symbolic) else set()


def _senses(quantity: Quantity) -> frozenset[str]:
    """The words that a student may have typed for a direction."""
    direction = quantity.direction
    return direction.positive.spellings | direction.negative.spellings if direction else frozenset()


def check_same_ids(shown: Problem, key: Problem, asked: Collection[str]) -> None:
    """Raises `InputError`, naming the table and the row, if an id of a given or an asked step has changed its meaning.

    Cells may be corrected and rows added. A row may go only if nobody can have answered with it.
    """
    for name in (*shown.givens, *asked):
        if name not in key.givens and name not in key.steps:
            continue
        old, new = shown.quantity(name), key.quantity(name)
        for option in old.options:
            fault = _fault(old, new, option)
            if fault and (fault != _GONE or name in asked or name in shown.choices):
                raise _refusal(old, option, fault)


def _fault(old: Quantity, new: Quantity, option: str) -> Text | None:
    width = len(old.table.columns) if old.table and option in old.table.rows else 0
    is_labelled = bool(_own_label(old, option))
    own = _likeness(old, option, new, option) if option in new.options else _Likeness(0, 0)
    if option in new.options and own == (len(LANGUAGES) * is_labelled, width):
        return None
    for other in new.options:
        likeness = _likeness(old, option, new, other)
        # A row that is as like its former self as it is like this one has not come from here.
        if likeness > own and (other not in old.options or likeness > _likeness(old, other, new, other)):
            is_whole = likeness.labels or likeness.cells == width
            if is_whole or option in new.options:
                return _MOVED.format(old=option, new=other)
    if option not in new.options:
        return _GONE
    if is_labelled:
        return None if own.labels or 0 < width == own.cells else _REPLACED
    # With no label, a row is known by its cells. A lone cell is a corrected one, unless it came from another row.
    is_taken = any(_likeness(old, other, new, option) > own for other in old.options)
    return _REPLACED if is_taken or (width > 1 and not own.cells) else None


def _likeness(old: Quantity, was: str, new: Quantity, now: str) -> _Likeness:
    before, after = _own_label(old, was), _own_label(new, now)
    labels = sum(_words(before[lang]) == _words(after[lang]) for lang in LANGUAGES) if before else 0
    if not (old.table and new.table and was in old.table.rows and now in new.table.rows):
        return _Likeness(labels, 0)
    pairs = ((column, new.table.columns.get(name)) for name, column in old.table.columns.items())
    return _Likeness(labels, sum(equal(a.cells.get(was), b.cells.get(now)) for a, b in pairs if b))


def _words(label: str) -> list[str]:
    return label.casefold().split()


def _own_label(quantity: Quantity, option: str) -> Text:
    """Empty for a row that goes by its number alone."""
    rows = quantity.table.rows if quantity.table else {}
    return rows.get(option, quantity.options[option])


def _refusal(quantity: Quantity, option: str, fault: Text) -> InputError:
    if (table := quantity.table) and option in table.rows:
        sentence, owner = _OF_ROW, table.title or table.name
    else:
        sentence, owner = _OF_OPTION, quantity.label or quantity.name
    cause = sentence.format(label=quantity.options[option], owner=owner, fault=fault)
    return InputError(cause.en, cause.ru)
