"""One-time links: for the first administrator, and for a teacher to choose a password. No mail server is needed."""

import hmac
from datetime import timedelta

from itsdangerous import BadData, URLSafeSerializer

from app.base import clock
from app.base.db import db
from app.base.settings import current_settings
from app.base.web.links import public_link
from app.people.accounts.operations import has_admin
from app.people.identity.models import Teacher

LIFETIME = timedelta(days=7)


def setup_link() -> str | None:
    return None if has_admin() else public_link("accounts.set_up", token=_setup_token())


def opens_setup(token: str) -> bool:
    return hmac.compare_digest(token.encode(), _setup_token().encode()) and not has_admin()


def password_link(teacher: Teacher) -> str:
    token = _signer().dumps([teacher.id, teacher.stamp, int((clock.now() + LIFETIME).timestamp())])
    return public_link("accounts.choose_password", token=token)


def invited_teacher(token: str) -> Teacher | None:
    try:
        teacher_id, stamp, expiry = _signer().loads(token)
    except BadData:
        return None
    teacher = db.session.get(Teacher, teacher_id)
    is_good = teacher and teacher.stamp == stamp and not teacher.disabled and clock.now().timestamp() < expiry
    return teacher if is_good else None


def _setup_token() -> str:
    return current_settings().keyed_hash("first administrator").hex()[:32]


def _signer() -> URLSafeSerializer:
    return URLSafeSerializer(current_settings().keyed_hash("password link"))
