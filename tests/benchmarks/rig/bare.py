"""The yardstick for saves: a Flask route that commits one row, on Stepmark's web server with Stepmark's durability."""

import sqlite3
import sys
import threading
from contextlib import closing

from flask import Flask, request

from app.base.db import BUSY_SECONDS, PRAGMAS
from app.base.settings import load_settings
from app.running.serving.addresses import listen
from app.running.serving.servers import run_server

app = Flask(__name__)
_thread = threading.local()


def connect():
    connection = sqlite3.connect(app.config["DATABASE"], timeout=BUSY_SECONDS, isolation_level="IMMEDIATE")
    connection.executescript(PRAGMAS)
    return connection


@app.post("/work/<int:paper>/answers")
def save(paper):
    if not hasattr(_thread, "connection"):
        _thread.connection = connect()
    with _thread.connection as connection:
        connection.execute("INSERT INTO answers VALUES (?, ?)", (paper, request.json["answers"][0]["text"]))
    return {"saves": 1, "refused": []}


@app.get("/healthz")
def health():
    return "ok"


if __name__ == "__main__":
    _, _serve, _, data, _, port = sys.argv  # As `stepmark serve --data DIR --port N`.
    settings = load_settings(data)
    app.config["DATABASE"] = settings.data / "bare.sqlite"
    with closing(connect()) as connection:
        connection.execute("CREATE TABLE answers (paper, text)")
    run_server(app, listen("127.0.0.1", int(port)), settings)
