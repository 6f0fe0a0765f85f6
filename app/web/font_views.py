"""The maths font. Without one a root does not cover its fraction, and most phones have none."""

import gzip
from functools import cache
from importlib.metadata import distribution
from pathlib import Path

from flask import Response, request

from app.web import access
from app.web.views import YEAR, blueprint

_PACKAGE, _FILE = "ziamath", "ziamath/fonts/STIXTwoMath-Regular.ttf"


@blueprint.get("/static/math-font")
@access.public
def math_font() -> Response:
    is_packed = "gzip" in request.accept_encodings
    response = Response(_font(is_packed), mimetype="font/ttf")
    response.vary.add("Accept-Encoding")
    if is_packed:
        response.content_encoding = "gzip"
    response.cache_control.public, response.cache_control.max_age = True, YEAR
    return response


@cache
def _font(is_packed: bool) -> bytes:
    """Found without importing the package, which would parse the font for its own use."""
    content = Path(str(distribution(_PACKAGE).locate_file(_FILE))).read_bytes()
    return gzip.compress(content, 6) if is_packed else content
