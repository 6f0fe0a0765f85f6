"""LaTeX for the nodes that deal with compound values, and with formulas as values."""

import re
from typing import TYPE_CHECKING

from problems.formulas.calculus import Calculus, InLetters
from problems.formulas.nodes import Node, Number
from problems.formulas.operations import Apply, Fixed
from problems.formulas.variables import FormulaAt, Variable
from problems.presentation.binding import Binding, Piece
from problems.presentation.mathml import upright
from problems.values.arrays import LIST
from problems.values.matrices import matrix_latex

if TYPE_CHECKING:
    from problems.presentation.latex import Printer

Compound = Apply | Fixed | FormulaAt | Calculus | InLetters

_PLACE = re.compile(r"#(?:(?P<all>\*)|(?P<bare>\d)|\((?P<tight>\d)\))")
_INFIX = {"dot": Binding.PRODUCT, "cross": Binding.PRODUCT, "solve": Binding.PRODUCT, "polar": Binding.PRODUCT}
_INFIX |= dict.fromkeys(("±", "positive", "real_roots"), Binding.NEGATIVE)
_CLOSED = ("[]", "[n]", "set", "abs", "norm")
_RUSSIAN = {"eigenvalues": "собств. значения", "eigenvector": "собств. вектор"}
_RUSSIAN |= {"numerator": "числитель", "denominator": "знаменатель"}


def compound_piece(node: Compound, printer: "Printer") -> Piece:
    match node:
        case Fixed():
            return node.latex, Binding.ATOM
        case InLetters():
            return printer.piece(node.body)
        case FormulaAt():
            pairs = zip(node.formula.symbols, node.arguments, strict=True)
            arguments = [argument for (_, symbol), argument in pairs if isinstance(symbol, Variable)]
            symbol = printer.words.symbol(node.formula.name)
            return symbol + (_bracketed(arguments, printer) if arguments else ""), Binding.FRACTION
        case Calculus():
            return _calculus(node, printer)
    return _applied(node, printer)


def _bracketed(nodes: list[Node], printer: "Printer") -> str:
    return rf"\left({printer.listed(nodes)}\right)"


def _function(name: str, arguments: list[Node], printer: "Printer") -> Piece:
    shown = printer.words.say(name, _RUSSIAN.get(name, name))
    return rf"\,{upright(shown)}{_bracketed(arguments, printer)}", Binding.FRACTION


def _applied(node: Apply, printer: "Printer") -> Piece:
    operation, arguments = node.operation, list(node.arguments)
    rows = [row for row in arguments if isinstance(row, Apply) and row.operation is LIST]
    if operation is LIST and rows == arguments:
        return matrix_latex([[printer.latex(entry) for entry in row.arguments] for row in rows]), Binding.ATOM
    if operation.name == "[n]" and (named := _named_part(arguments, printer)):
        return named
    if not operation.latex:
        return _function(operation.name, arguments, printer)

    def filled(place: re.Match[str]) -> str:
        if place["all"]:
            return printer.listed(arguments)
        argument = arguments[int(place["bare"] or place["tight"]) - 1]
        return printer.within(argument, Binding.ATOM) if place["tight"] else printer.latex(argument)

    usual = Binding.ATOM if operation.name in _CLOSED else Binding.FRACTION
    return _PLACE.sub(filled, operation.latex), _INFIX.get(operation.name, usual)


def _named_part(arguments: list[Node], printer: "Printer") -> Piece | None:
    whole, place, *_ = arguments
    shape = whole.sort().shape
    if not (shape.names and isinstance(place, Number)):
        return None
    latex, index = printer.within(whole, Binding.ATOM), int(place.number) - 1
    if shape.form == "measurement":
        return (rf"\Delta {latex}" if index else latex), Binding.FRACTION
    return f"{{{latex}}}_{{{printer.words.symbol(shape.names[index])}}}", Binding.ATOM


def _calculus(node: Calculus, printer: "Printer") -> Piece:
    x, more = printer.latex(node.variable) if node.variable else "", [printer.latex(part) for part in node.more]
    body, d = printer.within(node.body, Binding.PRODUCT), r"\text{d}"
    match node.function:
        case "diff":
            order = f"^{{{more[0]}}}" if more else ""
            return rf"\frac{{{d}{order}}}{{{d}{{{x}}}{order}}}{body}", Binding.PRODUCT
        case "integrate":
            ends = f"_{{{more[0]}}}^{{{more[1]}}}" if more else ""
            return rf"\int{ends} {body}\,{d}{x}", Binding.PRODUCT
        case "at":
            return rf"{{\left. {body} \right|}}_{{{x} = {more[0]}}}", Binding.PRODUCT
        case "solve" | "roots":
            return rf"\left\{{{x} : {printer.latex(node.body)} = 0\right\}}", Binding.ATOM
        case "charpoly":
            unit_matrix = printer.words.say("I", "E")
            return rf"\,\text{{det}}\left({x} {unit_matrix} - {body}\right)", Binding.FRACTION
        case "with_initial":
            derivatives = (f"{{{body}}}" + "'" * order + f" = {value}" for order, value in enumerate(more[1:]))
            conditions = r",\;".join(derivatives)
            where = upright(printer.words.say("at", "при"))
            return rf"{body} : {conditions}\;{where}\;{x} = {more[0]}", Binding.LOGIC
        case "numerator" | "denominator":
            return _function(node.function, [node.body], printer)
    return printer.piece(node.body)
