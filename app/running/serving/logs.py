"""The log: a JSON object a line. It names rows by id, and never holds a code, a password, a token or an answer.

Those travel in addresses and in errors' messages. So a request is logged by its route's pattern, and an error by its
type and its stack.
"""

import json
import logging
import os
import re
import time
import traceback
from datetime import UTC, datetime
from typing import Any

import sqlalchemy as sa
from flask import Flask, Response, g, has_request_context, request

SLOW_SECONDS = 2.0
_MAX_CAUSES = 5
# Libraries quote the request that troubled them.
_QUOTED = re.compile(r"[/'\"].*", re.DOTALL)

log = logging.getLogger(__name__)


class JsonFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        message = record.getMessage()
        line: dict[str, Any] = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "logger": record.name,
            "pid": record.process,
            "message": message if record.name.startswith("app.") else _QUOTED.sub("...", message),
        }
        if has_request_context():
            ids = {name: value for name, value in (request.view_args or {}).items() if name.endswith("_id")}
            line |= {"method": request.method, "route": request.url_rule and request.url_rule.rule}
            line |= {name: value for name, value in ids.items() if isinstance(value, int)}
        if record.exc_info and record.exc_info[1]:
            line["errors"] = [_describe(error) for error in _causes(record.exc_info[1])]
        return json.dumps(line | getattr(record, "fields", {}))


def start_logging() -> None:
    handler = logging.StreamHandler()
    handler.setFormatter(JsonFormatter())
    logging.basicConfig(handlers=[handler], level=logging.WARNING)
    logging.getLogger("app").setLevel(logging.INFO)
    logging.raiseExceptions = False  # On a full disk, logging would print the record's raw arguments.


def init_app(app: Flask) -> None:
    app.before_request(_note_start)
    app.after_request(_log_trouble)


def _note_start() -> None:
    g.started = time.monotonic()


def _log_trouble(response: Response) -> Response:
    seconds = time.monotonic() - g.get("started", time.monotonic())
    if response.status_code >= 500 or seconds >= SLOW_SECONDS:
        fields = {"status": response.status_code, "ms": round(seconds * 1000)}
        log.warning("A request %s", "failed" if response.status_code >= 500 else "was slow", extra={"fields": fields})
    return response


def _causes(error: BaseException) -> list[BaseException]:
    chain = [error]
    while len(chain) < _MAX_CAUSES and (cause := chain[-1].__cause__ or chain[-1].__context__):
        chain.append(cause)
    return chain


def _describe(error: BaseException) -> dict[str, Any]:
    frames = traceback.walk_tb(error.__traceback__)
    described: dict[str, Any] = {
        "type": f"{type(error).__module__}.{type(error).__qualname__}".removeprefix("builtins."),
        "stack": [f"{frame.f_globals.get('__name__')}:{line} {frame.f_code.co_name}" for frame, line in frames],
    }
    if isinstance(error, sa.exc.OperationalError):
        # It speaks of the disk or the connection. Other database errors quote rows.
        described["cause"] = str(error.orig).partition("\n")[0]
    elif isinstance(error, OSError) and error.errno:
        described["cause"] = os.strerror(error.errno)
    return described
