"""Makes a form safe to send twice.

Each page gives its forms a new token. The first POST with that token, address and content claims a row, and notes there
where it led. Its twin, on whichever process, does nothing and follows it.
"""

import hashlib
import json
import secrets
import time
import zlib
from datetime import timedelta
from functools import partial

import sqlalchemy as sa
from flask import Response, abort, after_this_request, flash, g, redirect, render_template, request, session, url_for
from flask.typing import ResponseReturnValue
from flask_babel import gettext as _

from app.base import clock
from app.base.db import db
from app.base.settings import current_settings
from app.base.web.models import Press
from app.base.web.security import session_id

FIELD = "press"
# Short, because an answer may name a student who has since been erased.
KEPT_FOR = timedelta(hours=1)
# A twin waits this long in its thread, which students' saves need too, and after that on a page of its own.
PATIENCE_SECONDS = 1.5
_POLL_SECONDS = 0.05


def page_token() -> str:
    return g.setdefault("press_token", secrets.token_urlsafe(12))


def claim() -> ResponseReturnValue | None:
    """None if this request may go on to its view. Otherwise it repeats an earlier one, and this is its answer."""
    fingerprint = _fingerprint()
    key, give_up_at = _key(fingerprint), time.monotonic() + PATIENCE_SECONDS
    while True:
        press = db.session.get(Press, key, populate_existing=True)
        if press is None and _insert(key):
            sa.event.listen(db.session, "after_commit", lambda _session: g.setdefault("has_committed", True))
            after_this_request(partial(_note_outcome, key, len(_messages())))
            return None
        if press and press.is_done:
            return _follow(press)
        if time.monotonic() > give_up_at:
            return redirect(url_for("web.press", fingerprint=fingerprint))
        time.sleep(_POLL_SECONDS)


def outcome(fingerprint: str) -> ResponseReturnValue:
    """The page on which a twin waits."""
    press = db.session.get(Press, _key(fingerprint))
    if press is None:
        abort(409, _("That did not go through. Go back and press the button again."))
    return _follow(press) if press.is_done else (render_template("web/pressed.html"), {"Refresh": "2"})


def _fingerprint() -> str:
    files = []
    for name, upload in request.files.items(multi=True):
        files.append([name, upload.filename, hashlib.sha256(upload.read()).hexdigest()])
        upload.stream.seek(0)
    sent = json.dumps([request.full_path, list(request.form.items(multi=True)), files])
    return current_settings().keyed_hash("press content", sent).hex()[:32]  # Keyed, for a form may hold a password.


def _key(fingerprint: str) -> str:
    return current_settings().keyed_hash("press", f"{session_id()}/{fingerprint}").hex()[:32]


def _insert(key: str) -> bool:
    insert = db.insert(Press).values(key=key, pressed_at=clock.now(), messages=[]).on_conflict_do_nothing()
    is_first = db.session.scalar(insert.returning(Press.key)) is not None
    db.session.commit()
    return is_first


def _note_outcome(key: str, earlier_messages: int, response: Response) -> Response:
    """Success is a redirect with no complaint, or a report of a change. Any other press may be repeated."""
    messages = _messages()[earlier_messages:]
    is_report = "has_committed" in g and response.status_code == 200 and response.mimetype == "text/html"
    has_succeeded = is_report or (response.location and all(kind != "error" for kind, _text in messages))
    page = zlib.compress(response.get_data()) if is_report else None
    change = sa.update(Press).values(location=response.location, page=page, messages=messages)
    db.session.rollback()  # What the view chose not to commit must not be committed here.
    try:
        db.session.execute((change if has_succeeded else sa.delete(Press)).where(Press.key == key))
        db.session.commit()
    except sa.exc.OperationalError:  # The view's answer is still the truth, and must arrive.
        db.session.rollback()
    return response


def _follow(press: Press) -> ResponseReturnValue:
    for kind, text in press.messages:
        if [kind, text] not in _messages():  # The first answer's cookie may have reached the browser after all.
            flash(text, kind)
    return zlib.decompress(press.page) if press.page else redirect(press.location or "/")


def _messages() -> list[list[str]]:
    return [[kind, str(text)] for kind, text in session.get("_flashes", ())]
