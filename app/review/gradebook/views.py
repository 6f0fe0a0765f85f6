from flask import Blueprint, Response, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from flask_babel import gettext as _
from flask_babel import lazy_gettext as _l
from sqlalchemy import ColumnElement, select

from app.assignments.models import Assignment
from app.base.db import db
from app.base.web import nav, spreadsheets
from app.base.web.filters import number
from app.base.web.language import current_lang
from app.papers.facts.models import Attempt
from app.papers.marks.owed import catch_up, catch_up_fully
from app.people.identity import access
from app.people.identity.models import Group
from app.review.gradebook.book import Book, Cell, group_book, own_book, settings_of
from app.review.gradebook.columns import columns_of
from app.review.gradebook.forms import grading_form
from app.review.gradebook.scales import SCALES
from problems.text import Lang

blueprint = Blueprint("gradebook", __name__)
nav.group_tabs.add(_l("Gradebook"), "gradebook.table", order=30)
nav.top.add(_l("My grades"), "gradebook.own", order=20, role="student")


@blueprint.get("/groups/<int:group_id>/gradebook")
@access.teacher
def table(group_id: int) -> str:
    group = access.load_group(group_id)
    catch_up(_papers_of(group))
    return render_template("gradebook/table.html", group=group, book=group_book(group), scales=SCALES)


@blueprint.route("/groups/<int:group_id>/gradebook/settings", methods=["GET", "POST"])
@access.teacher
def settings(group_id: int) -> ResponseReturnValue:
    group = access.load_group(group_id)
    form = grading_form(settings_of(group), columns_of(group))
    if form.is_submitted() and form.is_sound():
        db.lock(group)
        form.fill(grading := settings_of(group))
        db.session.add(grading)
        db.session.commit()
        flash(_("The weights and the scale are saved."))
        return redirect(url_for(".table", group_id=group.id))
    page = render_template("gradebook/settings.html", group=group, form=form, scales=SCALES)
    return page, 400 if form.is_submitted() else 200


@blueprint.get("/groups/<int:group_id>/gradebook.<any(xlsx, csv):suffix>")
@access.teacher
def download(group_id: int, suffix: str) -> Response:
    group = access.load_group(group_id)
    catch_up_fully(_papers_of(group))
    book, title = group_book(group), _("Gradebook")
    if suffix == "csv":
        excel: Lang = "ru" if request.args.get("excel", current_lang()) == "ru" else "en"
        data = spreadsheets.csv_file(_grades(book), excel)
    else:
        data = spreadsheets.workbook({title: [*_grades(book), *_notes(book)], _("Weights"): _weights(book)})
    return spreadsheets.download(data, f"{group.name} - {title}", suffix)


@blueprint.get("/grades")
@access.student
def own() -> str:
    student = access.current_student()
    catch_up(Attempt.student_id == student.id)
    return render_template("gradebook/own.html", book=own_book(student), scales=SCALES)


def _papers_of(group: Group) -> ColumnElement[bool]:
    return Attempt.assignment_id.in_(select(Assignment.id).where(Assignment.group_id == group.id))


def _grades(book: Book) -> spreadsheets.Sheet:
    titles = [column.title[current_lang()] for column in book.columns]
    rows: list[list[spreadsheets.Cell]] = [
        [_("Student"), _("Student number"), *titles, _("Total, per cent"), _("Grade")]
    ]
    for line in book.lines:
        rows.append([line.student.name, line.student.number, *map(_exported, line.cells), line.total, line.grade])
    return rows if SCALES[book.settings.scale].grades else [row[:-1] for row in rows]


def _exported(cell: Cell) -> spreadsheets.Cell:
    """As the page shows it. A score that is not final is text, so that no sum takes it in unnoticed."""
    if cell.is_missed:
        return _("Missed")
    return f"{number(cell.per_cent)}*" if cell.is_provisional else cell.per_cent


def _notes(book: Book) -> spreadsheets.Sheet:
    note = "* " + _("This score may change: something in the paper waits for the teacher.")
    return [(), (note,)] if book.is_provisional else []


def _weights(book: Book) -> spreadsheets.Sheet:
    titles = [column.title[current_lang()] for column in book.columns]
    return [(_("Assignment"), _("Weight")), *zip(titles, book.weights, strict=True)]
