"""What each document says of one student's paper, as data for typst/main.typ."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from markupsafe import Markup

from app.papers.facts.models import Attempt, Part
from app.papers.kinds import kind_of
from app.printing import wording
from app.printing.boxes import Box, boxes_of
from app.printing.keys import right_answers_of
from app.printing.pictures import Pictures
from app.printing.tree import Node, plain, tree
from problems.presentation.markup import rich_text
from problems.presentation.statement import Statement
from problems.presentation.table_views import TableView
from problems.text import Lang
from question_bank.images import Picture, split_images
from question_bank.presentation import QuestionView

Data = dict[str, Any]
_LINE = 95  # characters across a page
_HALF_PAGE = 28  # lines
_SHORT_TABLE = 6


@dataclass(frozen=True)
class Writer:
    lang: Lang
    pictures: Pictures
    tables: bool = True

    def paper(self, attempt: Attempt, document: str) -> Data:
        parts = [self.part(part, document) for part in attempt.parts]
        printed: list[Data] = []
        for part in parts:
            tables = part.get("tables", [])
            part["tables"] = [{"title": table["title"]} if table in printed else table for table in tables]
            printed += tables
        return {"name": plain(attempt.student.name), "number": str(attempt.id), "parts": parts}

    def part(self, part: Part, document: str) -> Data:
        view = kind_of(part.entry).view(part, self.lang)
        boxes = boxes_of(part, view, self.lang)
        points = wording.points(part.entry.item.points, self.lang) if boxes else ""
        head = {"position": str(part.position), "points": points, "is_problem": isinstance(view, Statement)}
        return head | DOCUMENTS[document](self, part, view, boxes)

    def rich(self, text: str, images: Mapping[str, str]) -> Node:
        if isinstance(text, Markup):
            return tree(text)
        return [
            self.pictures.at_address(run.address, run.description)
            if isinstance(run, Picture)
            else tree(rich_text(run, self.lang))
            for run in split_images(text, images)
        ]

    def asked(self, part: Part, view: Statement | QuestionView, boxes: Sequence[Box]) -> Data:
        if isinstance(view, QuestionView):
            return self._question(view, boxes) | {"hint": wording.how_to_answer(view, boxes, self.lang)}
        return self._problem(view) | {
            "figure": self.pictures.svg(view.figure, view.figure_alt) if view.figure else None,
            "notes": [tree(note) for note in view.notes],
            "tables": [table for shown in view.tables if (table := self._table(shown))],
            "given_method": [[tree(label), tree(lines)] for label, lines in view.given_method],
            "method": [[tree(label), tree(lines)] for label, lines in view.method],
            "boxes": [self._box(box, {}) for box in boxes],
        }

    def keyed(self, part: Part, view: Statement | QuestionView, boxes: Sequence[Box]) -> Data:
        right = right_answers_of(part, boxes, self.lang)
        keyed = {"answers": [[box.number, tree(box.symbol), tree(right[box.name])] for box in boxes]}
        if isinstance(view, QuestionView) and (key := kind_of(part.entry).solution(part, {}, self.lang)).guide:
            return keyed | {"guide": [self.rich(view.text, view.images), self.rich(key.guide, key.images)]}
        return keyed

    def solved(self, part: Part, view: Statement | QuestionView, boxes: Sequence[Box]) -> Data:
        key = kind_of(part.entry).solution(part, {}, self.lang)
        if isinstance(view, QuestionView):
            remarks = {"explanation": self.rich(key.explanation, key.images), "section": self.rich(key.section, {})}
            question = self._question(view, boxes, right_answers_of(part, boxes, self.lang))
            is_long = question["is_long"] or bool(key.images) or len(key.explanation) > 10 * _LINE
            return question | remarks | {"hint": "", "is_long": is_long}
        numbers = {box.name: box.number for box in boxes}
        steps = [
            {
                "number": numbers.get(step.name, ""),
                "label": tree(step.label),
                "lines": [tree(line) for line in step.lines],
                "value": plain(step.value),
                "note": tree(step.note),
            }
            for step in key.steps
        ]
        plots = [[plain(plot.title), self.pictures.svg(plot.svg, plot.title)] for plot in key.plots]
        return self._problem(view) | {"steps": steps, "plots": plots}

    def _problem(self, view: Statement) -> Data:
        givens = [[tree(row.label), tree(row.symbol), plain(row.value)] for row in view.givens]
        return {"title": plain(view.title), "text": tree(view.body), "givens": givens}

    def _question(self, view: QuestionView, boxes: Sequence[Box], right: Mapping[str, str] | None = None) -> Data:
        shown = [self._box(box, view.images) | {"written": plain((right or {}).get(box.name, ""))} for box in boxes]
        is_shared = len(boxes) > 1 and all(box.options == boxes[0].options for box in boxes)
        # The places of an ordering are their own numbers, and need no list.
        is_order = is_shared and all(option.label == option.value for option in boxes[0].options)
        return {
            "text": self.rich(view.text, view.images),
            "is_long": _lines(view, boxes[:1] if is_shared else boxes) + 2 * len(boxes) > _HALF_PAGE,
            "boxes": [box | {"options": []} for box in shown] if is_shared else shown,
            "shared": shown[0] if is_shared and not is_order else None,
        }

    def _box(self, box: Box, images: Mapping[str, str]) -> Data:
        return {
            "number": box.number,
            "label": self.rich(box.label, images),
            "symbol": tree(box.symbol),
            "hint": tree(box.hint),
            "unit": plain(box.unit),
            "options": [self.rich(option.label, images) for option in box.options],
            "in_line": sum(len(option.label) + 5 for option in box.options) <= _LINE and not images,
            "width": _box_width(box),
            "lines": box.lines,
            "rows": box.rows,
            "written": "",
        }

    def _table(self, table: TableView) -> Data | None:
        rows = table.rows if self.tables else table.own_rows
        if not rows:
            return None
        # A long narrow table is folded into strips that stand side by side.
        widths = [_width(*pair) for pair in zip(table.header, zip(*rows, strict=True), strict=True)]
        strips = max(1, min(_LINE // sum(widths), len(rows) // _SHORT_TABLE + 1))
        height = -(-len(rows) // strips)
        cells = [[plain(cell) for cell in row] for row in rows]
        return {
            "title": plain(table.title),
            "caveat": tree(table.caveat),
            "widths": widths,
            "header": [tree(cell) for cell in table.header],
            "strips": [cells[start : start + height] for start in range(0, len(rows), height)],
        }


def _box_width(box: Box) -> str:
    if box.options:
        return "several" if box.is_several else "one"
    return "long" if box.rows else "wide"


def _lines(view: QuestionView, boxes: Sequence[Box]) -> int:
    """Roughly: having Typst measure each question would take half as much memory again."""
    texts = [view.text, *(box.label for box in boxes), *(option.label for box in boxes for option in box.options)]
    heights = (
        len(line) // _LINE + 1 + 18 * line.count("![") + 2 * line.count(r"\\")
        for text in texts
        for line in text.splitlines()
    )
    return sum(heights) + sum(2 * box.lines for box in boxes)


def _width(heading: Markup, cells: Sequence[str]) -> int:
    """In characters: no word is broken, and neither a heading nor a cell takes many lines."""
    title = heading.striptags()
    words = [word for text in (title, *cells) for word in text.split()]
    return max(min(max(map(len, cells)), 28), min(len(title) // 3, 16), *map(len, words)) + 3


DOCUMENTS: dict[str, Callable[[Writer, Part, Any, Sequence[Box]], Data]] = {
    "papers": Writer.asked,
    "key": Writer.keyed,
    "solutions": Writer.solved,
}
