"""A worked solution's plot, as SVG."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from itertools import pairwise

from markupsafe import escape

from problems.formulas.nodes import FAILURES, Values
from problems.model import Axis, Curve, Line, Plot
from problems.numbers import format_number
from problems.presentation.figures import styled
from problems.presentation.wording import Wording

Point = tuple[float, float]

_WIDTH, _LEFT, _RIGHT, _TOP, _BOTTOM = 440, 56, 420, 30, 250
_SAMPLES = 60
_ROW_HEIGHT = 19
_LETTER_WIDTH = 7
# Dashes tell the series apart in print and to colour-blind readers.
_STROKES = (("#1d5fa8", ""), ("#c2410c", "8 4"), ("#15803d", "2 4"), ("#7e22ce", "10 4 2 4"), ("#55626f", "5 5"))


@dataclass(frozen=True, slots=True)
class _Scale:
    ticks: list[float]
    start: float
    end: float

    @classmethod
    def over(cls, numbers: list[float], start: float, end: float) -> "_Scale":
        low, high = min(numbers), max(numbers)
        if 0 < low < high / 3:  # so near zero, an axis that stopped short of it would mislead
            low = 0.0
        rough = (high - low if not math.isclose(low, high) else abs(high) or 1) / 6
        decade = 10 ** math.floor(math.log10(rough))
        step = next(decade * factor for factor in (1, 2, 5, 10) if decade * factor >= rough)
        first = math.floor(low / step + 1e-9)
        last = max(math.ceil(high / step - 1e-9), first + 1)
        return cls([index * step for index in range(first, last + 1)], start, end)

    def place(self, number: float) -> float:
        share = (number - self.ticks[0]) / (self.ticks[-1] - self.ticks[0])
        return round(self.start + share * (self.end - self.start), 1)


def draw_plot(plot: Plot, values: Values, words: Wording) -> str:
    """Empty if nothing of the plot exists for this variant."""
    series = [(curve.label, _sample(curve, plot, values)) for curve in plot.curves]
    series += [(line.label, _corners(line, values)) for line in plot.lines]
    drawn = [(label[words.lang], _in_axis_units(points, plot)) for label, points in series]
    everything = [point for _, points in drawn for point in points]
    if not everything:
        return ""
    across = _Scale.over([x for x, _ in everything], _LEFT, _RIGHT)
    up = _Scale.over([y for _, y in everything], _BOTTOM, _TOP)
    placed = [(label, [(across.place(x), up.place(y)) for x, y in points]) for label, points in drawn]
    paths = [(label, points) for label, points in placed if len(points) > 1]
    parts = [*_axes(plot, across, up, words), *_paths(paths)]
    parts += _markers([(label, points[0]) for label, points in placed if len(points) == 1], paths)
    height = _BOTTOM + 50 + _ROW_HEIGHT * sum(bool(label) for label, _ in paths)
    return styled(f'<svg viewBox="0 0 {_WIDTH} {height}">{"".join(parts)}</svg>')


def _sample(curve: Curve, plot: Plot, values: Values) -> list[Point]:
    points = []
    for index in range(_SAMPLES + 1):
        with suppress(*FAILURES):
            low, high = curve.low.compute(values), curve.high.compute(values)
            x = low + (high - low) * index / _SAMPLES
            points.append((x, float(curve.y.compute({**values, plot.variable: x}))))
    return points


def _corners(line: Line, values: Values) -> list[Point]:
    points = []
    for x, y in line.points:
        with suppress(*FAILURES):
            points.append((float(x.compute(values)), float(y.compute(values))))
    return points


def _in_axis_units(points: list[Point], plot: Plot) -> list[Point]:
    converted = ((plot.x.unit.from_si(x), plot.y.unit.from_si(y)) for x, y in points)
    return [(x, y) for x, y in converted if abs(x) < 1e100 and abs(y) < 1e100]


def _axes(plot: Plot, across: _Scale, up: _Scale, words: Wording) -> Iterator[str]:
    for tick in across.ticks:
        yield f'<path d="M{across.place(tick)} {_TOP}V{_BOTTOM}" stroke="#e1e6eb"/>'
        yield _text(across.place(tick), _BOTTOM + 17, format_number(tick, words.lang, 6), "middle small")
    for tick in up.ticks:
        yield f'<path d="M{_LEFT} {up.place(tick)}H{_RIGHT}" stroke="#e1e6eb"/>'
        yield _text(_LEFT - 6, up.place(tick) + 4, format_number(tick, words.lang, 6), "end small")
    yield f'<path class="thin" d="M{_LEFT} {_TOP}V{_BOTTOM}H{_RIGHT}"/>'
    yield _text(_RIGHT, _BOTTOM + 37, _caption(plot.x, words), "end")
    yield _text(8, _TOP - 14, _caption(plot.y, words), "")


def _caption(axis: Axis, words: Wording) -> str:
    return ", ".join(filter(None, (axis.label[words.lang], words.unit(axis.unit))))


def _paths(paths: list[tuple[str, list[Point]]]) -> Iterator[str]:
    legend_y = _BOTTOM + 55
    for index, (label, points) in enumerate(paths):
        colour, dashes = _STROKES[index % len(_STROKES)]
        stroke = f'fill="none" stroke="{colour}" stroke-width="2.2" stroke-dasharray="{dashes or "none"}"'
        yield f'<polyline points="{" ".join(f"{x},{y}" for x, y in points)}" {stroke}/>'
        if label:
            yield f'<path d="M{_LEFT} {legend_y - 4}h30" {stroke}/>' + _text(_LEFT + 38, legend_y, label, "small")
            legend_y += _ROW_HEIGHT


def _markers(markers: list[tuple[str, Point]], paths: list[tuple[str, list[Point]]]) -> Iterator[str]:
    """Each label takes the corner of its point where it covers least."""
    ink = [spot for _, points in paths for a, b in pairwise(points) for spot in _along(a, b)]
    for label, (x, y) in markers:
        width = _LETTER_WIDTH * len(label)
        corners = [(left, base) for left in (x + 7, x - 7 - width) for base in (y - 8, y + 17)]
        left, base = min(corners, key=partial(_covered, width=width, ink=ink))
        ink += _along((left, base - 4), (left + width, base - 4))
        yield f'<circle cx="{x}" cy="{y}" r="4" fill="#1c2733" stroke="#fff"/>'
        yield _text(left, base, label, "small") if left > x else _text(x - 7, base, label, "end small")


def _covered(corner: Point, width: float, ink: list[Point]) -> float:
    left, base = corner
    if left < _LEFT or left + width > _WIDTH or base > _BOTTOM:
        return math.inf
    return sum(left <= x <= left + width and base - 12 <= y <= base + 3 for x, y in ink)


def _along(a: Point, b: Point) -> list[Point]:
    count = int(math.dist(a, b) / 4) + 1
    return [(a[0] + (b[0] - a[0]) * i / count, a[1] + (b[1] - a[1]) * i / count) for i in range(count)]


def _text(x: float, y: float, text: str, classes: str) -> str:
    return f'<text x="{x}" y="{y}" class="{classes}">{escape(text)}</text>'
