"""The closed grammar of formulas: what is not listed here is refused."""

import ast
from dataclasses import replace
from itertools import pairwise

from problems import limits
from problems.errors import FormatError
from problems.fields import too_many, unknown
from problems.formulas import calculus, compound
from problems.formulas.functions import FUNCTIONS
from problems.formulas.lookups import Cell, Interpolate, Search, SizeSearch, scanned_row
from problems.formulas.nodes import (
    Arithmetic,
    Branch,
    Call,
    Compare,
    ComplexPower,
    InUnit,
    Logic,
    Name,
    Negate,
    Node,
    Number,
    Option,
    WithUnit,
)
from problems.formulas.operations import Apply, Fixed
from problems.formulas.scope import Scope
from problems.formulas.shapes import REAL
from problems.formulas.syntax import own_name, read_syntax, unreadable
from problems.formulas.undeclared import undeclared, with_undeclared_letter
from problems.formulas.variables import FormulaName
from problems.units import parse_unit
from problems.values.arrays import LIST
from problems.values.kinds import OPERATIONS
from problems.values.measurements import PLUS_MINUS

_ARITHMETIC = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.Pow: "**"}
_COMPARISONS = {ast.Eq: "==", ast.NotEq: "!=", ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">="}
_TABLE_FUNCTIONS = {"interpolate": (3, 3), "lookup": (2, 3), "next_size": (2, 3), "nearest_size": (2, 3)}


def parse(text: str, scope: Scope) -> Node:
    try:
        tree = read_syntax(text)
    except FormatError as error:
        raise with_undeclared_letter(error, text, scope) from None
    return _Parser(scope, text).node(tree)


class _Parser:
    def __init__(self, scope: Scope, text: str) -> None:
        self.scope = scope
        self.text = text
        self.written_out = 0
        self.met_compound = False

    def node(self, tree: ast.expr) -> Node:
        match tree:
            case ast.Constant(value=int() | float() as number) if not isinstance(number, bool) and number < 1e300:
                return Number(float(number))
            case ast.Constant(value=str() as option):
                return Option(option)
            case ast.Name(id=name):
                return self._in_stated_unit(own_name(name), self._name(own_name(name)))
            case ast.Attribute(value=ast.Name(id=name), attr=part) if self._has_parts(own_name(name)):
                return compound.named_part(self._name(own_name(name)), part)
            case ast.Attribute(value=ast.Name(id=row), attr=column):
                return self._in_stated_unit(f"{row}.{own_name(column)}", self._cell(row, own_name(column)))
            case ast.Subscript(value=operand, slice=ast.Constant(value=str() as unit)):
                return self._with_unit(self.node(operand), unit)
            case ast.Subscript(value=operand, slice=ast.Tuple(elts=places)) if not self._is_real(
                whole := self.node(operand)
            ):
                return compound.part(whole, [self.node(place) for place in places])
            case ast.List(elts=[_, *_] as items):
                self.met_compound = True
                return Apply(LIST, tuple(map(self.node, items)))
            case ast.BinOp(left=left, op=ast.BitOr(), right=right):
                self.met_compound = True
                return Apply(PLUS_MINUS, (self.node(left), self.node(right)))
            case ast.BinOp(left=left, op=ast.Pow(), right=right):
                return self._power(self.node(left), self.node(right))
            case ast.UnaryOp(op=ast.USub(), operand=operand):
                node = self.node(operand)
                return replace(node, number=-node.number) if type(node) is Number else Negate(node)
            case ast.UnaryOp(op=ast.UAdd(), operand=operand):
                return self.node(operand)
            case ast.UnaryOp(op=ast.Not(), operand=operand):
                return Logic("not", (self.node(operand),))
            case ast.BinOp(left=left, op=op, right=right) if type(op) in _ARITHMETIC:
                return Arithmetic(_ARITHMETIC[type(op)], self.node(left), self.node(right))
            case ast.BoolOp(op=op, values=operands) if len(operands) < limits.FORMULA_DEPTH:
                return Logic("and" if isinstance(op, ast.And) else "or", tuple(map(self.node, operands)))
            case ast.Compare(left=left, ops=[ast.In()], comparators=[ast.Tuple(elts=[_, *_] as items)]):
                return self.node(ast.BoolOp(ast.Or(), [ast.Compare(left, [ast.Eq()], [item]) for item in items]))
            case ast.Compare(ops=ops) if len(ops) < 5 and all(type(op) in _COMPARISONS for op in ops):
                return self._comparison(tree)
            case ast.IfExp(test=condition, body=then, orelse=otherwise):
                return Branch(self.node(condition), self.node(then), self.node(otherwise))
            case ast.Call(func=ast.Name(id=function), args=arguments, keywords=[]):
                return self._call(function, arguments)
        raise unreadable(self.text)

    def _name(self, name: str) -> Node:
        try:
            node = self.scope.name(name)
        except FormatError as error:
            raise undeclared(name, self.text) or error from None
        self.met_compound |= self._is_compound_name(name)
        return compound.formula_at(node, []) if isinstance(node, FormulaName) else node

    def _is_compound_name(self, name: str) -> bool:
        node = self.scope.names.get(name)
        return isinstance(node, Name | Fixed) and node.shape != REAL

    def _has_parts(self, name: str) -> bool:
        return self._is_compound_name(name) and name not in self.scope.tables

    def _is_real(self, *nodes: Node) -> bool:
        """Finding a sort takes a walk of the tree, which most formulas are spared."""
        return not self.met_compound or all(node.sort().shape == REAL for node in nodes)

    def _power(self, base: Node, exponent: Node) -> Node:
        if self._is_real(base, exponent):
            return Arithmetic("**", base, exponent)
        if base.sort().shape.form != "number":
            raise FormatError(
                "only a number can be raised to a power; write A * A, inv(A) or dot(v, v)",
                "в степень возводится только число; пишите A * A, inv(A) или dot(v, v)",
            )
        return ComplexPower("**", base, exponent)

    def _in_stated_unit(self, name: str, node: Node) -> Node:
        return InUnit(node, self.scope.in_units[name]) if name in self.scope.in_units else node

    def _with_unit(self, node: Node, text: str) -> Node:
        if not self._is_real(node):
            return compound.bracketed(node, text)
        unit = parse_unit(text)
        return Number(node.number, unit) if type(node) is Number and not node.unit.text else WithUnit(node, unit)

    def _cell(self, row: str, column: str) -> Cell:
        if row in self.scope.row_tables:
            cell = Cell(self.scope.row_tables[row], row, column)
        else:
            table = self.scope.table(row)
            cell = Cell(table, scanned_row(table), column)
        cell.table.column(column)
        return cell

    def _comparison(self, tree: ast.Compare) -> Node:
        sides = pairwise(map(self.node, (tree.left, *tree.comparators)))
        links = tuple(Compare(_COMPARISONS[type(op)], *pair) for op, pair in zip(tree.ops, sides, strict=True))
        return links[0] if len(links) == 1 else Logic("and", links)

    def _call(self, function: str, arguments: list[ast.expr]) -> Node:
        if function in self.scope.macros:
            return self._macro(function, arguments)
        if function in _TABLE_FUNCTIONS:
            compound.check_count(function, arguments, *_TABLE_FUNCTIONS[function])
            return self._table_call(function, arguments)
        if function == "number":
            match arguments:
                case [operand, ast.List(elts=[ast.Constant(value=str() as unit)])]:
                    return InUnit(self.node(operand), parse_unit(unit))
            raise FormatError("write number(t, [degC])", "пишите так: number(t, [degC])")
        if function in ("log", "log10"):
            raise FormatError("write ln, or lg for base 10", "пишите ln, а для десятичного логарифма lg")
        formula = self.scope.names.get(own_name(function))
        if isinstance(formula, FormulaName):
            return compound.formula_at(formula, [self.node(argument) for argument in arguments])
        known = [*FUNCTIONS, *_TABLE_FUNCTIONS, *self.scope.macros, *OPERATIONS, *calculus.ARGUMENTS]
        if function not in known:
            raise unknown(function, filter(str.isidentifier, known), "function", "функции")
        nodes = tuple(map(self.node, arguments))
        if function in FUNCTIONS and (function not in OPERATIONS or self._is_real(*nodes)):
            compound.check_count(function, nodes, FUNCTIONS[function].fewest, FUNCTIONS[function].most)
            return Call(function, nodes)
        self.met_compound = True
        return compound.call(function, nodes)

    def _macro(self, name: str, arguments: list[ast.expr]) -> Node:
        macro = self.scope.macros[name]
        compound.check_count(name, arguments, len(macro.parameters), len(macro.parameters))
        bound = dict(zip(macro.parameters, map(self.node, arguments), strict=True))
        # A function sees only those defined before it, so it cannot recurse.
        earlier = dict(list(self.scope.macros.items())[: list(self.scope.macros).index(name)])
        outer, self.scope = self.scope, replace(self.scope.with_names(bound), macros=earlier, in_units={})
        node = self.node(read_syntax(macro.formula))
        self.scope = outer
        for _ in node.walk():
            self.written_out += 1
            if self.written_out > limits.FORMULA_NODES * 4:
                raise too_many(limits.FORMULA_NODES, "operations in a formula", "действий в формуле")
        return node

    def _table_call(self, function: str, arguments: list[ast.expr]) -> Node:
        cell = self._whole_column(function, arguments[0])
        if function == "interpolate":
            x = self._whole_column(function, arguments[1])
            if x.table is not cell.table:
                raise FormatError("both columns must be of one table", "оба столбца должны быть из одной таблицы")
            return Interpolate(cell.table, cell.column, x.column, self.node(arguments[2]))
        second, third = self.node(arguments[1]), self.node(arguments[2]) if arguments[2:] else None
        if function == "lookup":
            return Search(cell.table, cell.column, where=second, otherwise=third)
        if function == "nearest_size":
            distance = Call("abs", (Arithmetic("-", cell, second),))
            return SizeSearch(cell.table, cell.column, third, distance, needed=second, nearest=True)
        enough = Compare(">=", cell, second)
        return SizeSearch(
            cell.table, cell.column, Logic("and", (third, enough)) if third else enough, cell, needed=second
        )

    def _whole_column(self, function: str, tree: ast.expr) -> Cell:
        match tree:
            case ast.Attribute(value=ast.Name(id=name), attr=column):
                table = self.scope.table(name)
                return Cell(table, scanned_row(table), table.column(own_name(column)).name)
        raise FormatError(
            f"{function} needs a column, written table.column", f"для {function} нужен столбец в виде таблица.столбец"
        )
