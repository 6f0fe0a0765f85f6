"""What templates can use, and where they and their static files are found."""

import zlib
from functools import cache, lru_cache
from typing import Any

from flask import Flask, g, request, url_for
from jinja2 import FileSystemLoader, PrefixLoader
from werkzeug.local import LocalProxy

from app.base import features
from app.base.web import filters, nav, presses, security
from app.base.web.language import current_lang
from app.base.web.links import return_path


def init_app(app: Flask) -> None:
    pages = app.jinja_env
    pages.loader = PrefixLoader(
        {feature: FileSystemLoader(features.folder(feature) / "templates") for feature in features.FEATURES}
    )
    pages.trim_blocks = pages.lstrip_blocks = True
    pages.finalize = filters.text
    pages.policies["ext.i18n.trimmed"] = True
    pages.filters.update(filters.FILTERS)
    # Jinja's own ChainMap is slow to copy at every include. All globals are set before the first template is loaded.
    pages.make_globals = lambda d: {**pages.globals, **(d or {})}  # type: ignore[method-assign]

    @cache
    def macros() -> Any:
        return pages.get_template("web/macros.html").module

    # Globals, unlike a context processor's values, reach imported macros too.
    pages.globals.update(asset=asset, nav=nav, return_path=return_path, unique_id=unique_id)
    pages.globals.update(ui=LocalProxy(macros), page_token=presses.page_token)
    pages.globals.update(session_mark=security.session_mark, mark_cookie=security.mark_cookie)
    app.context_processor(lambda: {"lang": current_lang()})


def asset(name: str) -> str:
    """The address of `FEATURE/FILE`. It changes with the file, so browsers may keep it for good."""
    return _address(name, request.script_root)


@lru_cache(maxsize=512)
def _address(name: str, _script_root: str) -> str:
    feature, _, filename = name.partition("/")
    return url_for("web.static_file", feature=feature, version=static_version(feature), filename=filename)


def unique_id(prefix: str) -> str:
    g.last_element = g.get("last_element", 0) + 1
    return f"{prefix}-{g.last_element}"


@cache
def static_version(feature: str) -> str:
    """One for the whole folder, as a part of the path, so that the modules that a script imports carry it too."""
    files = sorted(path for path in features.folder(feature).glob("static/*") if path.is_file())
    return f"{zlib.crc32(b''.join(path.read_bytes() for path in files)):08x}"
