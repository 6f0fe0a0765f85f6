"""One unknown of a system of equations."""

from dataclasses import dataclass
from typing import Any

from problems import limits
from problems.errors import FormatError, SolveError, at
from problems.fields import Fields, expect
from problems.formulas.formula import read_amount
from problems.formulas.nodes import Arithmetic, Compare, Compute, Name, Node, Values
from problems.formulas.root_finding import HALVINGS, NEWTON_PASSES, find_roots
from problems.formulas.shapes import COMPLEX, REAL, Shape
from problems.formulas.sorts import Sort
from problems.steps.equation import read_equation
from problems.steps.kind import Context, StepKind
from problems.units import Unit


@dataclass(frozen=True, slots=True)
class Simultaneous(Node):
    """Unknown number `index` of `matrix · x = constants`; the matrix is laid out row after row."""

    equations: list[Node]  # a list, so that walking the tree sees only what is computed
    index: int
    unit: Unit
    matrix: tuple[Node, ...]
    constants: tuple[Node, ...]
    shape: Shape = REAL

    def sort(self) -> Sort:
        return Sort(self.unit.dimension, shape=self.shape)

    def compile(self) -> Compute:
        import numpy as np

        index, size = self.index, len(self.constants)
        number = complex if self.shape.is_complex else float
        entries = [entry.compile() for entry in self.matrix]
        constants = [constant.compile() for constant in self.constants]

        def unknown(values: Values) -> Any:
            matrix = np.array([entry(values) for entry in entries], number).reshape(size, size)
            try:
                return np.linalg.solve(matrix, [constant(values) for constant in constants])[index].item()
            except np.linalg.LinAlgError:
                raise SolveError(
                    "the equations have no single solution", "у системы нет единственного решения"
                ) from None

        return unknown


@dataclass(frozen=True, slots=True)
class Nonlinear(Node):
    """Unknown number `index` of equations that are solved from a first guess."""

    equations: tuple[Compare, ...]
    index: int
    unknowns: tuple[Name, ...]
    start: tuple[Node, ...]

    def sort(self) -> Sort:
        return self.unknowns[self.index].sort()

    def inputs(self) -> frozenset[str]:
        own = {unknown.name for unknown in self.unknowns}
        return (Node.inputs(self) - own).union(*(guess.inputs() for guess in self.start))

    def work(self) -> int:
        return NEWTON_PASSES * (len(self.unknowns) + HALVINGS) * Node.work(self)

    def compile(self) -> Compute:
        names, usual = [each.name for each in self.unknowns], [each.unit.factor for each in self.unknowns]
        differences = [Arithmetic("-", equation.left, equation.right).compile() for equation in self.equations]
        index, start = self.index, [guess.compile() for guess in self.start]

        def unknown(values: Values) -> Any:
            scope = dict(values)

            def residuals(trial: list[float]) -> list[float]:
                scope.update(zip(names, trial, strict=True))
                return [difference(scope) for difference in differences]

            return find_roots(residuals, [guess(values) for guess in start], usual)[index]

        return unknown


def read(fields: Fields, context: Context) -> Node:
    name = fields.need("system", str)
    block = context.block("system", name)
    with at("system", name), Fields(block) as system:
        names = list(dict.fromkeys(expect(unknown, str) for unknown in system.need("unknowns", list)))
        equations = [read_equation(text, context.plain_scope) for text in system.need("equations", list)]
        unknowns = [node for node in map(context.scope.name, names) if type(node) is Name]
        if not (context.own.name in names and len(names) == len(unknowns) == len(equations) <= limits.UNKNOWNS):
            raise FormatError(
                f"needs as many equations as unknowns (at most {limits.UNKNOWNS}), and this step among the unknowns",
                f"уравнений нужно столько же, сколько неизвестных (до {limits.UNKNOWNS}), и этот шаг — одно из них",
            )
        index = names.index(context.own.name)
        parts = (*unknowns, *(side for equation in equations for side in equation.children()))
        shapes = {part.sort().shape for part in parts}
        if "start" in system and shapes == {REAL}:
            return Nonlinear(tuple(equations), index, tuple(unknowns), _read_start(system, unknowns, context))
        if "start" in system or not shapes <= {REAL, COMPLEX}:
            raise FormatError(
                "a system has real unknowns, or complex ones if it is linear",
                "неизвестные системы — действительные числа, а в линейной системе могут быть и комплексные",
            )
        return linear_unknown(equations, unknowns, index, COMPLEX if COMPLEX in shapes else REAL)


def linear_unknown(equations: list[Compare], unknowns: list[Name], index: int, shape: Shape) -> Simultaneous:
    from problems.formulas.symbolic import NotLinearError, linear_form  # sympy is slow to import

    try:
        matrix, constants = linear_form(equations, [unknown.name for unknown in unknowns])
    except NotLinearError:
        raise FormatError(
            "the system is not linear; give “start”, a first guess for each unknown",
            "система нелинейна; задайте «start» — начальное приближение для каждого неизвестного",
        ) from None
    entries = tuple(entry for row in matrix for entry in row)
    return Simultaneous(list(equations), index, unknowns[index].unit, entries, tuple(constants), shape)


def _read_start(system: Fields, unknowns: list[Name], context: Context) -> tuple[Node, ...]:
    with at("start"), Fields(system.raw("start")) as start:
        return tuple(read_amount(start.raw(each.name), context.plain_scope, each.unit).node for each in unknowns)


SYSTEM = StepKind(read)
