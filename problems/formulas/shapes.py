"""The shape of a value: one number, or several that belong together. Its dimension is another matter."""

from dataclasses import dataclass, field, replace
from typing import Literal

from problems.text import Text

Form = Literal["number", "vector", "matrix", "set", "measurement", "reaction"]

_NAMES = {
    "number": Text("a number", "число"),
    "vector": Text("a vector of {size}", "вектор из {size} чисел"),
    "matrix": Text("a {size} matrix", "матрица {size}"),
    "set": Text("a set", "множество"),
    "measurement": Text("a measurement", "результат измерения"),
    "reaction": Text("a chemical equation", "уравнение реакции"),
}


@dataclass(frozen=True, slots=True)
class Shape:
    form: Form = "number"
    size: tuple[int, ...] = ()
    is_complex: bool = False
    names: tuple[str, ...] = field(default=(), compare=False)  # of the parts, as in `v.x`

    def describe(self) -> Text:
        if self == COMPLEX:
            return Text("a complex number", "комплексное число")
        name = _NAMES[self.form].format(size="×".join(map(str, self.size)))
        return Text(f"{name.en} (complex)", f"{name.ru} (с комплексными числами)") if self.is_complex else name

    def fits(self, wanted: "Shape") -> bool:
        """Whether roots are real shows only once they are computed."""
        may_be_real = not self.is_complex or self.form == "set"
        return (self.form, self.size) == (wanted.form, wanted.size) and (wanted.is_complex or may_be_real)

    @property
    def element(self) -> "Shape":
        return COMPLEX if self.is_complex else REAL


REAL = Shape()
COMPLEX = Shape(is_complex=True)


def combined(op: str, left: Shape, right: Shape) -> Shape | None:
    """The shape of a sum, a product or a quotient, if it has one."""
    shape = None
    if not {left.form, right.form} <= {"number", "vector", "matrix", "set"}:
        return None
    if op in ("+", "-"):
        shape = left if (left.form, left.size) == (right.form, right.size) and left.form != "set" else None
    elif right.form == "number":
        shape = left
    elif op == "*" and left.form == "number":
        shape = right
    elif op == "*" and left.form == "matrix" and right.size[:1] == left.size[1:]:
        shape = Shape(right.form, (left.size[0], *right.size[1:]))
    if shape is None:
        return None
    is_complex = left.is_complex or right.is_complex
    return shape if shape.is_complex == is_complex else replace(shape, is_complex=is_complex)
