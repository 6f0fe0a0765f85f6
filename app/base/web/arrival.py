"""When a request reached the server. A busy server may get to it much later."""

from datetime import datetime

from flask import request

from app.base import clock

# The key under which Stepmark's own server notes the time in the WSGI environment. Other servers note none.
ARRIVED = "stepmark.arrived"


def arrived_at() -> datetime:
    return clock.at(request.environ[ARRIVED]) if ARRIVED in request.environ else clock.now()
