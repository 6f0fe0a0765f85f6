"""Reading a file's `[figure]` and `[[plot]]` entries."""

import re
from collections.abc import Collection, Mapping
from typing import Any

from problems.errors import FormatError, at
from problems.fields import Fields, check_name, expect, read_text, unknown
from problems.formulas.formula import Formula, read_amount, read_formula
from problems.formulas.nodes import Name
from problems.formulas.scope import Scope
from problems.formulas.sorts import NUMBER
from problems.model import Axis, Curve, Figure, Line, Plot

FIGURE_GAP = re.compile(r"\{(=[^{}]+|\w+)\}")


def read_figure(document: Fields, files: Mapping[str, str], scope: Scope, givens: Collection[str]) -> Figure | None:
    """A figure stands on the student's page, so it may show givens only."""
    if "figure" not in document:
        return None
    with at("figure"), Fields(document.raw("figure")) as fields:
        name = f"figures/{fields.need('file', str)}"
        if name not in files:
            raise FormatError(f"the file {name} is missing", f"нет файла {name}")
        words = {key: read_text(text) for key, text in fields.get("words", dict, {}).items()}
        parts = {}
        for gap in FIGURE_GAP.findall(files[name]):
            if gap.startswith("="):
                parts[gap] = read_formula(gap[1:], scope, NUMBER)
            for used in parts[gap].inputs if gap in parts else [gap]:
                if used not in givens and (gap in parts or used not in words):
                    raise unknown(used, [*givens, *words], "given or word", "исходной величины или подписи")
        return Figure(files[name], fields.text("alt", required=True), words, parts)


def read_plot(entry: Any, scope: Scope) -> Plot:
    with at("plot"), Fields(entry) as fields, Fields(fields.raw("x")) as across, Fields(fields.raw("y")) as up:
        x, y = (Axis(axis.text("label", required=True), axis.unit()) for axis in (across, up))
        variable = check_name(across.get("name", str, "x"))
        curves = []
        for curve_entry in fields.items("curve"):
            with at("curve"), Fields(curve_entry) as curve:
                low, high = (read_amount(curve.raw(key), scope, x.unit) for key in ("from", "to"))
                height = read_amount(curve.raw("formula"), scope.with_names({variable: Name(variable, x.unit)}), y.unit)
                curves.append(Curve(curve.text("label"), low, high, height))
        lines = []
        for line_entry in fields.items("line"):
            with at("line"), Fields(line_entry) as line:
                points = tuple(_read_point(point, scope, x, y) for point in line.need("points", list))
                lines.append(Line(line.text("label"), points))
        return Plot(fields.text("title", required=True), variable, x, y, tuple(curves), tuple(lines))


def _read_point(point: Any, scope: Scope, x: Axis, y: Axis) -> tuple[Formula, Formula]:
    if len(expect(point, list)) != 2:
        raise FormatError("a point is a pair [x, y]", "точка задаётся парой [x, y]")
    return read_amount(point[0], scope, x.unit), read_amount(point[1], scope, y.unit)
