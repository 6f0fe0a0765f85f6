"""Our signing key. It is in the database for every node, sealed with the installation's secret."""

from functools import lru_cache
from typing import Any, NamedTuple

from jwcrypto.jwk import JWK
from pylti1p3.registration import Registration

from app.base.db import db
from app.base.settings import current_settings
from app.base.web.models import Preference, get_preference
from app.lti.models import Platform


class KeyPair(NamedTuple):
    private: str
    public: str


def key_pair() -> KeyPair:
    """Made, and committed, at first use. Another secret gets another key."""
    name = "lti_key_" + current_settings().keyed_hash("lti key name").hex()[:8]
    password = current_settings().keyed_hash("lti key").hex().encode()
    if not get_preference(name):
        sealed = JWK.generate(kty="RSA", size=2048).export_to_pem(private_key=True, password=password).decode()
        db.session.execute(db.insert(Preference).values(name=name, value=sealed).on_conflict_do_nothing())
        db.session.commit()
    return _unsealed(get_preference(name), password)


def public_keys() -> dict[str, Any]:
    return {"keys": [Registration.get_jwk(key_pair().public)]}


def registration(platform: Platform) -> Registration:
    """What the library needs to sign for this platform."""
    pair = key_pair()
    return (
        Registration()
        .set_issuer(platform.issuer)
        .set_client_id(platform.client_id)
        .set_auth_token_url(platform.token_url)
        .set_auth_audience(platform.audience)
        .set_tool_private_key(pair.private)
        .set_tool_public_key(pair.public)
    )


@lru_cache(maxsize=1)
def _unsealed(sealed: str, password: bytes) -> KeyPair:
    key = JWK.from_pem(sealed.encode(), password)
    return KeyPair(key.export_to_pem(private_key=True, password=None).decode(), key.export_to_pem().decode())
