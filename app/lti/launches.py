"""The life of a launch: begun by a login, answered once by the LMS, and ended on entering. Nothing here commits.

Entering takes two proofs. The cookie shows that this browser began the login, so nobody can be signed in as someone
else by a link. The ticket shows that it also brought the answer, so whoever began a login cannot collect another's.
"""

import hmac
import secrets
from dataclasses import asdict
from datetime import timedelta
from typing import Any
from urllib.parse import urlencode

import sqlalchemy as sa

from app.base import clock
from app.base.db import db
from app.base.settings import current_settings
from app.base.web.links import public_link
from app.lti.messages import Message, Person
from app.lti.models import Launch, Platform
from problems.errors import InputError

TO_ANSWER = timedelta(minutes=10)
TO_ENTER = timedelta(minutes=30)


def find_platform(issuer: str, client_id: str) -> Platform:
    """The client id is optional in a login, and then the issuer must have one registration."""
    named = {"issuer": issuer, "client_id": client_id} if client_id else {"issuer": issuer}
    found = db.session.scalars(sa.select(Platform).filter_by(**named)).all()
    if len(found) != 1:
        who = f"{issuer[:200]}, Client ID {client_id[:200] or '—'}"
        raise InputError(
            f"This LMS is not registered in Stepmark ({who}). Tell the administrator.",
            f"Эта СДО не зарегистрирована в Stepmark ({who}). Сообщите администратору.",
        )
    return found[0]


def begin(platform: Platform) -> Launch:
    state, nonce = secrets.token_hex(16), secrets.token_hex(16)
    launch = Launch(state=state, nonce=nonce, platform=platform, expires_at=clock.now() + TO_ANSWER)
    db.session.add(launch)
    return launch


def authentication_url(launch: Launch, hints: dict[str, str]) -> str:
    query = {
        "scope": "openid",
        "response_type": "id_token",
        "response_mode": "form_post",
        "prompt": "none",
        "client_id": launch.platform.client_id,
        "redirect_uri": public_link("lti_launch.launch"),
        "state": launch.state,
        "nonce": launch.nonce,
    }
    url = launch.platform.login_url
    return url + ("&" if "?" in url else "?") + urlencode(query | hints)


def unanswered(state: str) -> Launch:
    launch = _live(state)
    if launch.message is not None:
        raise _stale()
    return launch


def answer(launch: Launch, message: Message) -> None:
    """Of two copies of an answer, on any nodes, one gets through."""
    waiting = sa.update(Launch).where(Launch.state == launch.state, Launch.message.is_(None))
    spend = waiting.values(message=asdict(message), expires_at=clock.now() + TO_ENTER)
    if db.session.scalar(spend.returning(Launch.state)) is None:
        raise _stale()


def answered(state: str, ticket: str) -> tuple[Launch, Message]:
    launch = _live(state)
    if launch.message is None or not is_proof(launch, "ticket", ticket):
        raise _stale()
    parts: dict[str, Any] = launch.message | {"person": Person(**launch.message["person"])}
    return launch, Message(**parts)


def end(launch: Launch) -> None:
    if db.session.scalar(sa.delete(Launch).filter_by(state=launch.state).returning(Launch.state)) is None:
        raise _stale()


def proof(launch: Launch, kind: str) -> str:
    return current_settings().keyed_hash(f"lti {kind}", launch.state).hex()[:32]


def is_proof(launch: Launch, kind: str, offered: str) -> bool:
    return offered.isascii() and hmac.compare_digest(proof(launch, kind), offered)


def _live(state: str) -> Launch:
    launch = db.session.get(Launch, state) if state.isalnum() else None
    if launch is None or launch.expires_at < clock.now():
        raise _stale()
    return launch


def _stale() -> InputError:
    return InputError(
        "This launch has been used or is too old. Open the link in your course again.",
        "Этот переход уже использован или устарел. Откройте ссылку в курсе ещё раз.",
    )
