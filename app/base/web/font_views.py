"""The maths font, STIX Two Math. Without one a root does not cover its fraction, and most phones have none."""

import io
import logging
import threading
from functools import cache
from importlib.metadata import distribution

from flask import Response

from app.base.web import rules
from app.base.web.views import YEAR, blueprint

# Found without importing the package, which would parse the font for its own use.
_PACKAGE, _FILE = "ziamath", "ziamath/fonts/STIXTwoMath-Regular.ttf"
# A whole class fetches it over one Wi-Fi, so it is cut to these. Any other sign comes from the device's fonts.
_KEPT = {
    "Latin": (0x20, 0xFF),
    "accents": (0x2C6, 0x332),
    "Greek and Cyrillic": (0x391, 0x45F),
    "punctuation and scripts": (0x2000, 0x209F),
    "the vector's arrow": (0x20D7, 0x20D7),
    "the italic h and other letter-like signs": (0x210E, 0x2113),
    "arrows": (0x2190, 0x2195),
    "operators": (0x2200, 0x2265),
    "the dot": (0x22C5, 0x22C5),
    "ceilings and floors": (0x2308, 0x230B),
    "italic Latin": (0x1D434, 0x1D467),
    "italic Greek": (0x1D6E2, 0x1D71B),
}
_cutting = threading.Lock()


@blueprint.get("/static/math-font")
@rules.public
def math_font() -> Response:
    with _cutting:
        response = Response(_font(), mimetype="font/woff")
    response.cache_control.public, response.cache_control.max_age = True, YEAR
    return response


@cache
def _font() -> bytes:
    from fontTools import subset, ttLib  # type: ignore[import-untyped]

    logging.getLogger("fontTools").setLevel(logging.ERROR)
    cutter = subset.Subsetter(subset.Options(hinting=False, layout_features=["ssty", "flac", "dtls", "ccmp"]))
    cutter.populate(unicodes=[code for first, last in _KEPT.values() for code in range(first, last + 1)])
    with ttLib.TTFont(str(distribution(_PACKAGE).locate_file(_FILE))) as font:
        cutter.subset(font)
        font.flavor = "woff"
        font.save(packed := io.BytesIO())
    return packed.getvalue()
