"""Whole installations, seen from outside: through the command line, or row by row."""

import contextlib
import io
import json

import sqlalchemy as sa

from app.base.db import Base
from app.base.settings import load_settings
from app.cli import main
from app.running.backups.files import connected


def command(*arguments):
    """Run `stepmark` in this process. Gives its status and all that it printed."""
    with contextlib.redirect_stdout(io.StringIO()) as printed, contextlib.redirect_stderr(printed):
        return main([str(argument) for argument in arguments]), printed.getvalue()


def succeed(*arguments):
    status, printed = command(*arguments)
    assert status == 0, printed
    return printed


def marks(data):
    return [json.loads(line) for line in succeed("marks", "--json", "--data", data).splitlines()]


def every_row(data):
    """Read through the models, which the code under test does not use."""
    with connected(load_settings(data).database_url) as engine, engine.connect() as connection:
        return {
            name: sorted(repr(tuple(row)) for row in connection.execute(sa.select(table)))
            for name, table in Base.metadata.tables.items()
        }


def use_database(data, url):
    data.mkdir(exist_ok=True)
    (data / "settings.toml").write_text(f'database_url = "{url}"\n')
