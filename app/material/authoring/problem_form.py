"""The form of a problem."""

from dataclasses import replace

from flask_babel import lazy_gettext as _l

from app.material.authoring.form.controls import (
    Amount,
    Code,
    Condition,
    Flag,
    Formula,
    Line,
    Number,
    Percent,
    Select,
    Unit,
    Words,
)
from app.material.authoring.form.listings import (
    Conditions,
    Grid,
    Names,
    Numbers,
    Senses,
    Size,
    Units,
    UnitsByName,
    Value,
)
from app.material.authoring.form.rows import Rows, Shape

_NAME = Code("name", _l("Name"), size="name", is_needed=True)
_LABEL = Words("label", _l("What it is"), size="large")
_UNIT = Unit("unit", _l("Unit"), size="small")
_FORMULA = Formula("formula", _l("Formula"), size="wide", is_needed=True)
_ID = Code("id", _l("Short name in Latin letters"), is_needed=True)
_KIND = Select(
    "kind",
    _l("Kind of quantity"),
    is_extra=True,
    choices={
        "difference": _l("Temperature difference"),
        "count": _l("Count: a whole number"),
        "size": _l("Standard size: marked exactly"),
        "gauge": _l("Gauge pressure"),
        "absolute": _l("Absolute pressure"),
        "torque": _l("Torque"),
        "water-head": _l("Head, as a column of water"),
        "head": _l("Head of any liquid"),
    },
)
_DETAILS = (
    Words("symbol", _l("Symbol in LaTeX"), is_extra=True),
    Words("note", _l("Note for the student"), size="full", is_extra=True),
)
_TABLE_NAME = Code("table", _l("Table"), _l("The name of one of the tables below."), is_needed=True)
_CHOICE = Flag("choice", _l("The student chooses it"), is_extra=True)


def _folded(heading: object, *controls: Line) -> tuple[Line, ...]:
    return tuple(replace(control, is_extra=True, fold=heading) for control in controls)


_OTHER_TYPE = _l("Not a plain number")
_TYPES = {
    "complex": _l("Complex number"),
    "phasor": _l("Phasor: modulus and angle"),
    "vector": _l("Vector"),
    "matrix": _l("Matrix"),
    "set": _l("Set of roots"),
    "dms": _l("Angle in degrees, minutes and seconds"),
}
_ANSWER_TYPES = {
    "formula": _l("Formula"),
    **_TYPES,
    "measurement": _l("Measurement: x ± Δx"),
    "reaction": _l("Chemical equation"),
}
_TYPE = Select("type", _l("Type of value"), size="large", choices=_TYPES)
_OF_LISTS = (
    Size("size", _l("Size of a vector or matrix"), example="3, 2×2"),
    Names("components", _l("Names of a vector's components"), example="X, Y"),
    Flag("complex", _l("Its numbers are complex")),
)
_GIVEN_TYPE = _folded(_OTHER_TYPE, _TYPE, *_OF_LISTS)
_STEP_TYPE = _folded(
    _OTHER_TYPE,
    replace(_TYPE, choices=_ANSWER_TYPES),
    *_OF_LISTS,
    Names(
        "symbols",
        _l("Letters of a formula"),
        _l("Givens, steps and variables that stay letters. Variables are declared under “More settings”."),
        size="full",
        example="c, omega, t",
    ),
    Select("up_to", _l("Right up to"), choices={"constant": _l("An added constant"), "factor": _l("A factor")}),
    Names("constants", _l("Arbitrary constants"), example="C1, C2"),
)
_STEP_FORM = _folded(
    _l("What the student must write"),
    Flag("ask_formula", _l("Ask for the formula too"), size="full"),
    Number("significant_digits", _l("Exactly so many significant digits")),
    Senses("direction", _l("Directions: positive; negative"), size="large", example=_l("tension; compression")),
    Units("also_in", _l("Other units for the same number"), example=_l("m3/year")),
    Flag("unit_stated", _l("The label names the unit, so it need not be typed"), size="full"),
)


def _given(adder: object, telltales: tuple[str, ...], *controls: Line) -> Shape:
    return Shape((_NAME, _LABEL, _UNIT, *controls, _KIND, *_DETAILS, *_GIVEN_TYPE), adder, telltales)


_GIVENS = (
    _given(
        _l("Range"),
        ("from", "to"),
        Amount("from", _l("From"), size="small"),
        Amount("to", _l("To"), size="small"),
        Number("step", _l("In steps of"), size="small"),
        _CHOICE,
    ),
    Shape((_NAME, _LABEL, _TABLE_NAME, _CHOICE, *_DETAILS), _l("Random row of a table"), ["table"]),
    Shape((_NAME, _LABEL, _CHOICE, *_DETAILS), telltales=["options"]),
    _given(_l("Fixed value"), ("value",), Value("value", _l("Value"), size="small", is_needed=True)),
    _given(_l("List of values"), ("values",), Numbers("values", _l("Values"), example="10; 16; 25", is_needed=True)),
    _given(_l("From other givens"), ("formula",), _FORMULA),
)

_SLIPS = Rows(
    "slip",
    _l("Usual mistakes of your students"),
    _l("Stepmark already recognises slips with units, signs, powers and the like. Add those peculiar to this step."),
    is_extra=True,
    shapes=[Shape((_ID, _FORMULA, Words("note", _l("What to tell the student"), size="full")), _l("Mistake"))],
)
_STEP_DETAILS = (
    *_DETAILS,
    Words("hint", _l("Hint in practice"), size="full", is_extra=True),
    Number("weight", _l("Weight"), size="small", is_extra=True, example="1"),
    Flag("hidden", _l("Computed, but not asked"), is_extra=True),
    Flag(
        "formula_given",
        _l("Always show the formula to students"),
        _l("For what they cannot derive, such as an empirical formula or the limits of a class."),
        size="full",
        is_extra=True,
    ),
)
_NUMBER_DETAILS = (
    _KIND,
    Percent("tolerance", _l("Tolerance, per cent"), is_extra=True, example="1"),
    Number("absolute_tolerance", _l("Tolerance near zero, in the unit"), is_extra=True),
    UnitsByName(
        "in_units",
        _l("Units of an empirical formula"),
        _l("These quantities enter the formula as plain numbers in these units."),
        size="full",
        is_extra=True,
        example=_l("w: m/s; d: mm"),
    ),
)
_WHEN = Condition("when", _l("If"), size="large")
_LAST_HAS_NO_CONDITION = _l("The first one whose condition holds counts. Leave the last one's condition empty.")


def _step(adder: object, telltales: tuple[str, ...], *controls: Line, is_number: bool = True) -> Shape:
    own = (_UNIT, *controls, *_NUMBER_DETAILS) if is_number else controls
    last = (_SLIPS, *_STEP_FORM, *_STEP_TYPE) if is_number else ()
    return Shape((_NAME, _LABEL, *own, *_STEP_DETAILS, *last), adder, telltales)


_STEPS = (
    _step(_l("Formula"), ("formula",), _FORMULA),
    _step(
        _l("Formula with cases"),
        ("cases",),
        Rows("cases", _l("Cases"), _LAST_HAS_NO_CONDITION, least=2, shapes=[Shape((_WHEN, _FORMULA), _l("Case"))]),
    ),
    _step(
        _l("Equation"),
        ("equation", "between"),
        Condition("equation", _l("Equation"), size="large", is_needed=True, example="a * x^2 + b * x = c"),
        Numbers("between", _l("The root lies between"), example="0; 100"),
    ),
    _step(
        _l("Yes or no"), ("yes_if",), Condition("yes_if", _l("Yes, if"), size="full", is_needed=True), is_number=False
    ),
    _step(
        _l("Conclusion"),
        ("conclusion",),
        Rows(
            "conclusion",
            _l("Possible conclusions"),
            _LAST_HAS_NO_CONDITION,
            least=2,
            shapes=[Shape((_ID, _LABEL, _WHEN), _l("Conclusion"))],
        ),
        is_number=False,
    ),
    _step(
        _l("Pick from a table"),
        ("pick", "where", "least"),
        replace(_TABLE_NAME, key="pick"),
        Condition(
            "where",
            _l("Rows that fit"),
            _l("Write a column as table.column. Later steps read the picked row as step.column."),
            size="wide",
            is_needed=True,
            example="pumps.flow >= Q",
        ),
        Formula("least", _l("Of those, with the least"), size="large", example="pumps.power"),
        is_number=False,
    ),
    _step("", ("system", "after")),
)

_TABLE = Shape(
    (
        _NAME,
        Words("title", _l("Title"), size="large"),
        Rows("columns", _l("Columns"), least=2, shapes=[Shape((_NAME, _LABEL, _UNIT), _l("Column"))]),
        Grid(
            "rows",
            _l("Rows"),
            _l(
                "Paste from a spreadsheet, or put “;” between cells. A row may begin with its label. "
                "A header such as “d, mm” names the columns, if you leave them empty above."
            ),
            size="full",
            lines=5,
            is_needed=True,
        ),
    ),
    _l("Table"),
)

PROBLEM_FORM = Shape(
    (
        Words("title", _l("Title"), size="large", is_needed=True),
        Words("topic", _l("Topic")),
        Words(
            "statement",
            _l("Statement"),
            _l("{d} shows the given d with its unit. You may use **bold** and $LaTeX$."),
            size="full",
            lines=4,
            is_needed=True,
            example=_l("A pipe of bore {d} carries {Q} of water. Find the velocity."),
        ),
        Rows(
            "given",
            _l("Givens"),
            _l("Each student gets their own values. Type units as you write them: mm, m3/h, W/(m·K)."),
            shapes=_GIVENS,
            row_label=_l("Given"),
            stored="named",
            least=3,
        ),
        Rows(
            "step",
            _l("Steps"),
            _l("A formula uses the names of givens and of other steps: pi * d^2 / 4. Units convert themselves."),
            is_needed=True,
            shapes=_STEPS,
            row_label=_l("Step"),
            least=3,
        ),
        Rows(
            "table",
            _l("Tables"),
            _l("Read one with interpolate(water.p, water.t, t), or draw a given from its rows and write material.k."),
            shapes=[_TABLE],
            row_label=_l("Table"),
            stored="named",
        ),
        Rows(
            "figure",
            _l("Figure"),
            shapes=[Shape([Words("alt", _l("Description, for those who cannot see it"), size="full", is_needed=True)])],
            stored="one",
        ),
        Rows(
            "variable",
            _l("Variables"),
            _l("Letters with no value, such as x or t, for steps whose answer is a formula."),
            is_extra=True,
            shapes=[Shape((_NAME, _LABEL, _UNIT, _DETAILS[0]), _l("Variable"))],
            row_label=_l("Variable"),
            stored="named",
        ),
        Conditions(
            "require",
            _l("Conditions without which the problem makes no sense"),
            _l("One on each line."),
            size="full",
            lines=2,
            is_extra=True,
            example="t_in > t_out",
        ),
        Conditions(
            "keep",
            _l("Keep only the variants in which"),
            _l("One on each line."),
            size="full",
            lines=2,
            is_extra=True,
            example=_l("w < 3 [m/s]"),
        ),
    )
)
