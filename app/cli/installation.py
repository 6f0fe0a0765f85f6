"""What the commands that work on an installation share."""

import argparse
import os
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from flask import Flask

from app.db import db
from app.factory import create_app
from app.settings import DATABASE_FILE, DEFAULT_DATA, SECRET_FILE, SETTINGS_FILE, data_folder, load_settings
from problems.errors import InputError


def add_data_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--data", metavar="DIR", help=f"the data folder (default: $STEPMARK_DATA or ./{DEFAULT_DATA})")


@contextmanager
def opened(data: str | None, *, create: bool = True, **given: Any) -> Iterator[Flask]:
    """The installation, migrated, inside an application context."""
    folder = data_folder(data)
    if not create and not is_installation(data):
        raise InputError(f"there is no installation in {folder}", f"в папке {folder} нет установки Stepmark")
    app = create_app(load_settings(folder, **given))
    with app.app_context():
        try:
            yield app
        finally:
            db.session.close()
            db.engine.dispose()


def is_installation(data: str | None) -> bool:
    if "STEPMARK_DATABASE_URL" in os.environ:
        return True
    return any((data_folder(data) / name).exists() for name in (SECRET_FILE, DATABASE_FILE, SETTINGS_FILE))
