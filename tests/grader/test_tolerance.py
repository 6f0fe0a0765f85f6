import pytest

from grader.tolerance import agrees
from problems.units import Kind, parse_unit


@pytest.mark.parametrize(
    ("number", "expected", "unit", "options", "is_right"),
    [
        (101, 100, "m", {}, True),
        (101.1, 100, "m", {}, False),
        (0, 0, "m", {}, True),
        (0.01, 0, "m", {}, False),
        (0.01, 0, "m", {"absolute": 0.02}, True),
        (1.00, 1.004, "m", {"relative": 0.001}, True),
        (1.001, 1.004, "m", {"relative": 0.001}, False),
        (0.3048, 0.306, "m", {"relative": 0.001, "typed_unit": parse_unit("ft")}, True),
        (21, 20, "degC", {}, True),
        (294.3, 293.15, "K", {}, False),
        (21.5, 20, "degC", {"absolute": 2}, True),
        (1230, 1234, "degC", {}, True),
        (1503.15, 1507.15, "K", {}, True),
        (1231, 1234, "degC", {}, False),
        (20.5, 20, "delta_degC", {}, False),
    ],
)
def test_agreement(number, expected, unit, options, is_right):
    unit = parse_unit(unit)
    assert agrees(unit.to_si(number), unit.to_si(expected), unit, **options) is is_right


@pytest.mark.parametrize("kind", [Kind.COUNT, Kind.SIZE])
def test_counts_and_sizes_are_exact(kind):
    unit = parse_unit("").of_kind(kind)
    assert agrees(1001 + 1e-10, 1001, unit)
    assert not agrees(1000, 1001, unit)
