"""An assignment's content: its items, their points and steps, and the keys behind them."""

from flask import abort, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from flask_babel import lazy_gettext as _l
from flask_babel import ngettext

from app.assignments import keys, operations
from app.assignments.blueprint import blueprint, is_valid, load_assignment, to_page
from app.assignments.contents import shown_problem
from app.assignments.forms import ItemForm
from app.assignments.models import Entry, Item
from app.assignments.sources import SOURCES, Offer
from app.assignments.tabs import add_tab
from app.base.db import db
from app.base.web.language import current_lang
from app.people.identity import access
from problems.errors import InputError
from problems.text import Text

add_tab(
    _l("Content"),
    "assignments.content",
    order=60,
    in_draft=True,
    section="set-up",
    holds=("assignments.library", "conduct.item"),
)


@blueprint.get("/assignments/<int:assignment_id>/content")
@access.teacher
def content(assignment_id: int) -> str:
    assignment = load_assignment(assignment_id)
    unconfirmed = keys.unconfirmed(access.current_teacher(), keys.entries_of(assignment))
    return render_template("assignments/content.html", assignment=assignment, unconfirmed=unconfirmed)


@blueprint.route("/assignments/<int:assignment_id>/library", methods=["GET", "POST"])
@access.teacher
def library(assignment_id: int) -> ResponseReturnValue:
    assignment, teacher = load_assignment(assignment_id), access.current_teacher()
    shelves = {f"{name}:{shelf}": title for name, s in SOURCES.items() for shelf, title in s.shelves(teacher).items()}
    shelf = request.args.get("shelf", next(iter(shelves), ""))
    if shelf not in shelves:
        abort(404)
    source, _, shelf_id = shelf.partition(":")
    topics: dict[tuple[str, Text], list[Offer]] = {}
    for offer in SOURCES[source].offers(teacher, shelf_id):
        topics.setdefault((offer.kind, offer.topic), []).append(offer)
    if request.method == "GET":
        return render_template(
            "assignments/library.html", assignment=assignment, shelves=shelves, shelf=shelf, topics=topics
        )
    try:
        for pool, count in _wanted(list(topics.values())):
            operations.add_item(assignment, source, pool, count)
    except InputError as error:
        db.session.rollback()
        flash(error.message(current_lang()), "error")
        return to_page(".library", assignment, shelf=shelf)
    db.session.commit()
    return to_page(".content", assignment)


@blueprint.post("/items/<int:item_id>")
@access.teacher
def change_item(item_id: int) -> ResponseReturnValue:
    item = access.load_for_teacher(Item, item_id)
    assignment, form = item.assignment, ItemForm()
    if "remove" in request.form:
        operations.remove_item(item)
    elif "move" in request.form:
        operations.move_item(item, -1 if request.form["move"] == "up" else 1)
    elif is_valid(form):
        operations.change_item(item, item.count if form.count.data is None else form.count.data, form["points"].data)
    db.session.commit()
    return to_page(".content", assignment)


@blueprint.post("/items/<int:item_id>/confirm")
@access.teacher
def confirm_keys(item_id: int) -> ResponseReturnValue:
    item = access.load_for_teacher(Item, item_id)
    only = request.form.get("entry", type=int)
    entries = keys.unconfirmed(access.current_teacher(), [e for e in item.entries if only in (None, e.id)])
    operations.confirm_keys(access.current_teacher(), entries)
    db.session.commit()
    if only is None:
        flash(ngettext("%(num)d key is confirmed.", "%(num)d keys are confirmed.", len(entries)))
    return redirect(url_for("conduct.item", item_id=item.id, _anchor=f"entry-{only}" if only else None))


@blueprint.post("/entries/<int:entry_id>/steps")
@access.teacher
def ask_steps(entry_id: int) -> ResponseReturnValue:
    entry = access.load_for_teacher(Entry, entry_id)
    if entry.kind != "problem":
        abort(404)
    steps = shown_problem(entry).results
    how = {name: request.form.get(f"step-{name}") for name in steps}

    def asked_as(*ways: str) -> list[str]:
        return [name for name in steps if how[name] in ways]

    asked = steps[-1:] if "final" in request.form else asked_as("typed", "formula", "choice")
    operations.ask_steps(entry, steps, asked, asked_as("choice"), asked_as("formula"))
    db.session.commit()
    return redirect(url_for("conduct.item", item_id=entry.item_id, _anchor=f"entry-{entry.id}"))


def _wanted(topics: list[list[Offer]]) -> list[tuple[list[Offer], int]]:
    """Ticked offers are fixed items. With a count, a topic is a pool: its ticked offers, or else all of it."""
    ticked = set(request.form.getlist("offer"))
    wanted: list[tuple[list[Offer], int]] = []
    for place, offers in enumerate(topics):
        chosen = [offer for offer in offers if offer.key in ticked]
        if count := request.form.get(f"count-{place}", 0, type=int):
            wanted.append((chosen or [offer for offer in offers if offer.points], count))
        else:
            wanted += [([offer], 1) for offer in chosen]
    if not wanted:
        raise InputError(
            "Tick something, or say how many to draw.",
            "Отметьте задачи и вопросы или укажите, сколько выбрать случайно.",
        )
    return wanted
