"""One unknown of a system of linear equations."""

from dataclasses import dataclass

from problems import limits
from problems.errors import FormatError, SolveError, at
from problems.fields import Fields, expect
from problems.formulas.nodes import Compute, Name, Node, Values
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

    def sort(self) -> Sort:
        return Sort(self.unit.dimension)

    def compile(self) -> Compute:
        import numpy as np

        index, size = self.index, len(self.constants)
        entries = [entry.compile() for entry in self.matrix]
        constants = [constant.compile() for constant in self.constants]

        def unknown(values: Values) -> float:
            matrix = np.array([entry(values) for entry in entries], float).reshape(size, size)
            try:
                return float(np.linalg.solve(matrix, [constant(values) for constant in constants])[index])
            except np.linalg.LinAlgError:
                raise SolveError(
                    "the equations have no single solution", "у системы нет единственного решения"
                ) from None

        return unknown


def read(fields: Fields, context: Context) -> Node:
    from problems.formulas.symbolic import linear_form  # sympy is slow to import

    name = fields.need("system", str)
    block = context.block("system", name)
    with at("system", name), Fields(block) as system:
        unknowns = [expect(unknown, str) for unknown in system.need("unknowns", list)]
        equations = [read_equation(text, context.plain_scope) for text in system.need("equations", list)]
        are_names = all(isinstance(context.scope.name(unknown), Name) for unknown in unknowns)
        if not (are_names and context.own.name in unknowns and len(set(unknowns)) == len(equations) <= limits.UNKNOWNS):
            raise FormatError(
                f"needs as many equations as unknowns (at most {limits.UNKNOWNS}), and this step among the unknowns",
                f"уравнений нужно столько же, сколько неизвестных (до {limits.UNKNOWNS}), и этот шаг — одно из них",
            )
        matrix, constants = linear_form(equations, list(dict.fromkeys(unknowns)))
    entries = tuple(entry for row in matrix for entry in row)
    return Simultaneous(list(equations), unknowns.index(context.own.name), context.own.unit, entries, tuple(constants))


SYSTEM = StepKind(read)
