"""What the first student would otherwise wait for. Done before the fork, it is done once and its memory is shared."""

from flask import Flask

from app.base.web.font_views import math_font
from problems.units import registry

_EXAM_PAGES = ("web/", "accounts/sign_in", "attempts/")


def warm_up(app: Flask) -> None:
    registry()
    math_font()
    for name in app.jinja_env.list_templates(filter_func=lambda name: name.startswith(_EXAM_PAGES)):
        app.jinja_env.get_template(name)
    app.url_map.update()
