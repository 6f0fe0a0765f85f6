"""Checking an LMS's answer to a login. The library reads the token, and checks its signature and its claims."""

import logging
from datetime import timedelta
from typing import Any

import jwt
from jwcrypto.common import JWException
from pylti1p3.exception import LtiKeyException
from pylti1p3.message_launch import MessageLaunch
from pylti1p3.registration import Registration

from app.base import clock
from app.base.db import db
from app.lti.messages import CLAIM, Message, read_message
from app.lti.models import Launch, Platform
from app.lti.protocol.connection import MALFORMED, TimedSession, explained
from problems.errors import InputError

KEYS_LAST = timedelta(hours=1)
MESSAGE_TYPES = ("LtiResourceLinkRequest", "LtiDeepLinkingRequest")

log = logging.getLogger(__name__)


def verify(launch: Launch, token: str) -> Message:
    try:
        with TimedSession() as session:
            claims = _Token(token, session).verified_claims(launch.platform)
    except InputError:
        raise
    except (*MALFORMED, JWException, jwt.PyJWTError, RecursionError) as error:
        log.warning("A launch from platform %s was refused: %.200r", launch.platform_id, error)
        raise _refusal(error) from error
    _check_addressee(launch, claims)
    return read_message(claims)


class _Token(MessageLaunch[Any, Any, Any, Any]):
    """The library's checks without its cookies and session, whose place the launch's row takes."""

    def __init__(self, token: str, session: TimedSession) -> None:
        super().__init__(None, None, session_service=(), cookie_service=(), requests_session=session)
        self._token = token
        self.set_auto_validation(False)
        # An LMS whose clock is a second ahead would fail `iat`. The launch's own lifetime bounds the token's age.
        self.set_jwt_verify_options({"verify_aud": False, "verify_iat": False, "require": ["exp", "iat"]})

    def _get_request_param(self, key: str) -> str:
        return self._token

    def verified_claims(self, platform: Platform) -> dict[str, Any]:
        self.validate_jwt_format()
        keys = self._keys(platform, self._jwt["header"].get("kid"))
        self._registration = Registration().set_key_set({"keys": keys}).set_key_set_url("")
        return dict(self.validate_jwt_signature().validate_message().get_launch_data())

    def _keys(self, platform: Platform, key_id: object) -> list[Any]:
        """An unknown id may mean that the LMS has changed its keys."""
        is_fresh = platform.keys_at and clock.now() - platform.keys_at < KEYS_LAST
        if not (is_fresh and any(key.get("kid") == key_id for key in platform.keys)):
            with explained():
                response = self._requests_session.get(platform.keys_url)
                response.raise_for_status()
                platform.keys = [key for key in response.json()["keys"] if key.get("kty") == "RSA"]
            platform.keys_at = clock.now()
            db.session.commit()
        return platform.keys


def _check_addressee(launch: Launch, claims: dict[str, Any]) -> None:
    platform, audience = launch.platform, claims.get("aud")
    is_ours = audience in (platform.client_id, [platform.client_id]) or (
        isinstance(audience, list) and platform.client_id in audience and "azp" in claims
    )
    if claims.get("iss") != platform.issuer or not is_ours or claims.get("azp") not in (None, platform.client_id):
        raise InputError(
            "The launch names another LMS or another tool. Tell the administrator.",
            "В запросе указана другая СДО или другой инструмент. Сообщите администратору.",
        )
    if claims.get("nonce") != launch.nonce:
        raise InputError(
            "The LMS answered another login than this one. Open the link in your course again.",
            "СДО ответила на другой запрос входа. Откройте ссылку в курсе ещё раз.",
        )
    if (deployment := claims.get(CLAIM + "deployment_id")) not in platform.deployments:
        raise InputError(
            f"The deployment ID {deployment!r:.200} is not registered in Stepmark. Tell the administrator.",
            f"Deployment ID {deployment!r:.200} не зарегистрирован в Stepmark. Сообщите администратору.",
        )
    if claims[CLAIM + "message_type"] not in MESSAGE_TYPES:
        raise InputError("Stepmark does not take this kind of launch.", "Stepmark не поддерживает такой вид запуска.")


def _refusal(error: Exception) -> InputError:
    if isinstance(error.__cause__, jwt.ExpiredSignatureError | jwt.ImmatureSignatureError):
        return InputError(
            "The launch has expired. Open the link again; if this repeats, a server's clock is wrong.",
            "Срок действия запроса истёк. Откройте ссылку ещё раз; если не поможет, на сервере неверное время.",
        )
    if isinstance(error, LtiKeyException) or isinstance(error.__cause__, jwt.InvalidSignatureError):
        return InputError(
            "The launch's signature does not fit the LMS's keys. Tell the administrator.",
            "Подпись запроса не соответствует ключам СДО. Сообщите администратору.",
        )
    return InputError(
        "This is not a valid LTI 1.3 launch. The server's log has the cause.",
        "Запрос не соответствует LTI 1.3. Причина записана в журнале сервера.",
    )
