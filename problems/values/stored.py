"""Values as they are stored, and as commands print them: `150 mm`, `0.82`, an option id, `3+4j ohm`."""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

from problems.errors import InputError, SolveError
from problems.formulas.nodes import Values, equal
from problems.units import Kind

if TYPE_CHECKING:
    from problems.model import Given, Problem, Quantity


def read_givens(problem: "Problem", given: Mapping[str, str]) -> dict[str, Any]:
    """SI values for the solver. A given with one fixed value may be left out; unknown names are ignored."""
    values = {}
    for name, quantity in problem.givens.items():
        if name in given:
            values[name] = read_given(quantity, given[name])
        elif quantity.fixed is not None:
            values[name] = quantity.fixed
        else:
            raise SolveError(f"the given “{name}” is missing", f"не задана величина «{name}»")
    return values


def read_given(given: "Given", text: str) -> Any:
    try:
        value = read_value(given, text)
        if isinstance(value, float):
            _check_sense(given, value)
    except InputError as error:
        where = f"{given.name} = {text[:60]}"
        raise SolveError(f"{where}: {error.cause.en}", f"{where}: {error.cause.ru}") from None
    return value


def read_value(quantity: "Quantity", text: str) -> Any:
    return quantity.value_kind.read(text, quantity)


def write_value(quantity: "Quantity", value: Any) -> str:
    return quantity.value_kind.write(value, quantity)


def write_values(problem: "Problem", values: Values, names: Iterable[str]) -> dict[str, str]:
    """Steps that do not apply to the variant are left out."""
    return {name: write_value(problem.quantity(name), values[name]) for name in names if values[name] is not None}


def printed_values(problem: "Problem", texts: Mapping[str, str]) -> dict[str, Any]:
    """Stored values for JSON, where a vector, a matrix or a set is a list."""
    return {name: problem.quantity(name).value_kind.printed(text) for name, text in texts.items()}


def stored_text(printed: Any) -> str:
    """The other way round. A JSON number counts as its text."""
    return f"[{', '.join(map(stored_text, printed))}]" if isinstance(printed, list | tuple) else str(printed)


def _check_sense(given: "Given", value: float) -> None:
    if value < given.least and not equal(value, given.least):
        least = write_value(given, given.least)
        raise InputError(f"makes no sense below {least}", f"не имеет смысла при значении меньше {least}")
    if value > given.most and not equal(value, given.most):
        most = write_value(given, given.most)
        raise InputError(f"makes no sense above {most}", f"не имеет смысла при значении больше {most}")
    if given.unit.kind is Kind.COUNT and not equal(value, float(round(value))):
        raise InputError("must be a whole number", "нужно целое число")
