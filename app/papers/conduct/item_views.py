"""An item as its papers will have it."""

from flask import render_template

from app.assignments import keys
from app.assignments.models import Item
from app.assignments.operations import ways_to_ask
from app.base.web.language import current_lang
from app.papers.conduct.blueprint import blueprint
from app.papers.dealing.seats import specimen
from app.papers.kinds import kind_of
from app.papers.marks.marked import marked_part
from app.people.identity import access


@blueprint.get("/items/<int:item_id>")
@access.teacher
def item(item_id: int) -> str:
    """The pool with its keys."""
    item = access.load_for_teacher(Item, item_id)
    lang = current_lang()
    return render_template(
        "conduct/item.html",
        assignment=item.assignment,
        item=item,
        parts=[marked_part(specimen(entry), {}, lang) for entry in item.entries],
        columns={entry: kind_of(entry).columns(entry, lang) for entry in item.entries},
        ways_to_ask=ways_to_ask,
        unconfirmed=keys.unconfirmed(access.current_teacher(), item.entries),
    )
