"""The page's language. Each feature keeps its Russian in its own `ru.po`, compiled in memory."""

import io
from functools import cache
from gettext import NullTranslations as Fallback

from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po
from babel.support import NullTranslations, Translations
from flask import Flask, current_app, has_request_context, request
from flask_babel import Babel, Domain, get_locale
from jinja2 import pass_eval_context
from jinja2.nodes import EvalContext
from markupsafe import Markup

from app.base import features
from problems.text import LANGUAGES, Lang

COOKIE = "lang"
_ENGLISH = NullTranslations()


def init_app(app: Flask) -> None:
    Babel(app, locale_selector=_wanted_language).domain_instance = _FeatureDomain()
    app.jinja_env.globals["_"] = _in_template
    _russian("web")


def current_lang() -> Lang:
    locale = get_locale()
    return "ru" if locale and locale.language == "ru" else "en"


def _wanted_language() -> str:
    if not has_request_context():
        return "en"
    if (chosen := request.cookies.get(COOKIE)) in LANGUAGES:
        return str(chosen)
    by_wish = sorted(request.accept_languages, key=lambda entry: -entry[1])
    wanted = (tag.lower().partition("-")[0] for tag, quality in by_wish if quality)
    return next((lang for lang in wanted if lang in LANGUAGES), "en")


class _FeatureDomain(Domain):
    def get_translations(self) -> Fallback:
        return _translations()


def _translations() -> Fallback:
    if current_lang() == "en":
        return _ENGLISH
    return _russian(_serving_feature(request.endpoint if has_request_context() else None))


@pass_eval_context
def _in_template(context: EvalContext, message: str, /, **values: object) -> str:
    """What Jinja's own `_` does, without its five layers of calls. A page has some seventy messages."""
    text = _translations().gettext(message)
    if context.autoescape:
        text = Markup(text)
    return text % values if "%" in text else text


@cache
def _serving_feature(endpoint: str | None) -> str:
    blueprint = current_app.blueprints.get(endpoint.rpartition(".")[0]) if endpoint else None
    return blueprint.import_name.split(".")[-2] if blueprint else "web"


@cache
def _russian(feature: str) -> Translations:
    """Every feature's messages. Where two differ, the one that serves the page wins, and then the more basic one."""
    merged = Translations(io.BytesIO(_compiled("web")))
    for name in (*reversed(features.FEATURES), "web", feature):
        if compiled := _compiled(name):
            merged.merge(Translations(io.BytesIO(compiled)))
    return merged


@cache
def _compiled(feature: str) -> bytes:
    path = features.folder(feature) / "ru.po"
    compiled = io.BytesIO()
    if path.exists():
        catalogue = read_po(io.BytesIO(path.read_bytes()), locale="ru")
        catalogue.fuzzy = False
        write_mo(compiled, catalogue)
    return compiled.getvalue()
