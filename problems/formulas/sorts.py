"""What an expression gives: a number of some dimension, an option or a truth value."""

from dataclasses import dataclass, field, replace

from problems.errors import FormatError
from problems.formulas.dimensions import dimension_label
from problems.formulas.shapes import REAL, Shape, combined
from problems.spellings import unit_label
from problems.text import Text
from problems.units import NO_UNIT, PLAIN, Dimension, Unit


@dataclass(frozen=True, slots=True)
class Sort:
    """A number has a dimension and an option has its possible ids; a truth value has neither."""

    dimension: Dimension | None = None
    options: frozenset[str] | None = None
    is_zero: bool = False  # a bare 0 fits every dimension
    unit: Unit = field(default=NO_UNIT, compare=False)  # the author's own, which messages prefer
    shape: Shape = REAL

    def shaped(self, shape: Shape) -> "Sort":
        return replace(self, shape=shape)

    @property
    def real(self) -> "Sort":
        """One real number of the same dimension."""
        return self.shaped(REAL)

    def describe(self) -> Text:
        if self.shape != REAL:
            if self.dimension is None or same_dimension(self.dimension, PLAIN):
                return self.shape.describe()
            return Text("{a} in {b}", "{a} в {b}").format(a=self.shape.describe(), b=self.real.describe())
        if self.options is not None:
            return Text("an option", "вариант из списка")
        if self.dimension is None:
            return Text("a condition", "условие")
        if same_dimension(self.dimension, PLAIN):
            return Text("a plain number", "безразмерное число")
        return Text(unit_label(self.unit, "en"), unit_label(self.unit, "ru")) or dimension_label(self.dimension)


TRUTH = Sort()
NUMBER = Sort(PLAIN)


def same_dimension(a: Dimension, b: Dimension) -> bool:
    return all(abs(x - y) < 1e-6 for x, y in zip(a, b, strict=True))


def fault(en: str, ru: str, **sorts: Sort) -> FormatError:
    cause = Text(en, ru).format(**{name: sort.describe() for name, sort in sorts.items()})
    return FormatError(cause.en, cause.ru)


def dimension_of(sort: Sort) -> Dimension:
    """Of one real number."""
    if sort.dimension is None:
        raise fault("{a} stands where a number is needed", "вместо числа стоит {a}", a=sort)
    if sort.shape is not REAL and sort.shape != REAL:
        raise fault("{a} stands where a real number is needed", "вместо действительного числа стоит {a}", a=sort)
    return sort.dimension


def fits(got: Sort, wanted: Sort) -> bool:
    if got.dimension is not None and wanted.dimension is not None:
        is_shaped = got.shape is wanted.shape or got.shape.fits(wanted.shape)
        return is_shaped and (got.is_zero or same_dimension(got.dimension, wanted.dimension))
    if got.options is not None and wanted.options is not None:
        return got.options <= wanted.options
    return got == wanted


def require(got: Sort, wanted: Sort) -> Sort:
    if not fits(got, wanted):
        raise fault("{a} stands where {b} is needed", "получается {a}, а нужно {b}", a=got, b=wanted)
    return wanted


def common(a: Sort, b: Sort) -> Sort:
    """The sort of two things that are added, compared or chosen between."""
    if a.options is not None and b.options is not None:
        return Sort(options=a.options | b.options)
    if fits(a, b):
        return b
    if fits(b, a):
        return a
    raise fault("{a} cannot be added to or compared with {b}", "нельзя складывать или сравнивать {a} и {b}", a=a, b=b)


def power(sort: Sort, exponent: float) -> Sort:
    return Sort(tuple(part * exponent for part in dimension_of(sort)))


def product(a: Sort, b: Sort) -> Sort:
    return Sort(tuple(x + y for x, y in zip(dimension_of(a), dimension_of(b), strict=True)))


def shape_of(op: str, a: Sort, b: Sort) -> Shape:
    if (shape := combined(op, a.shape, b.shape)) is None:
        raise fault(f"“{op}” does not work on {{a}} and {{b}}", f"действие «{op}» неприменимо: {{a}} и {{b}}", a=a, b=b)
    return shape
