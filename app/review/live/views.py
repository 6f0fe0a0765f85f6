from collections import Counter

from flask import Blueprint, render_template, request
from flask_babel import lazy_gettext as _l

from app.assignments.blueprint import load_assignment
from app.assignments.tabs import add_tab
from app.base import clock
from app.people.identity import access
from app.review.live.presence import QUIET_MINUTES, seats

blueprint = Blueprint("live", __name__)
add_tab(_l("Live"), "live.page", order=20)

STATES = {
    "new": (_l("Not started"), ""),
    "working": (_l("In progress"), "info"),
    "quiet": (_l("Quiet"), "warn"),
    "done": (_l("Handed in"), "good"),
}


@blueprint.get("/assignments/<int:assignment_id>/live")
@access.teacher
def page(assignment_id: int) -> str:
    """With `board` in the query, only the part that the page's script swaps in."""
    assignment = load_assignment(assignment_id)
    everyone = seats(assignment)
    only = state if (state := request.args.get("state")) in STATES else None
    return render_template(
        "live/board.html" if "board" in request.args else "live/page.html",
        assignment=assignment,
        states={name: (str(label), tone) for name, (label, tone) in STATES.items()},
        counts=Counter(seat.state for seat in everyone),
        only=only,
        seats=[seat for seat in everyone if only in (None, seat.state)],
        quiet_minutes=QUIET_MINUTES,
        now=clock.now().astimezone(assignment.group.zone),
    )
