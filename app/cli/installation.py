"""What the commands that work on an installation share."""

import argparse
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from flask import Flask

from app.base.db import db
from app.base.settings import (
    DATABASE_FILE,
    DEFAULT_DATA,
    SECRET_FILE,
    SETTINGS_FILE,
    Settings,
    data_folder,
    existing_secret,
    load_settings,
)
from app.factory import create_app
from app.running.backups.files import connected, explained
from app.running.backups.targets import is_occupied
from problems.errors import InputError


def add_data_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--data", metavar="DIR", help=f"the data folder (default: $STEPMARK_DATA or ./{DEFAULT_DATA})")


@contextmanager
def opened(data: str | None, *, create: bool = True, **given: Any) -> Iterator[Flask]:
    """The installation, migrated, inside an application context."""
    folder = data_folder(data)
    if not create and not is_installation(data):
        raise _no_installation(folder)
    app = create_app(load_settings(folder, **given))
    with app.app_context():
        try:
            yield app
        finally:
            db.session.close()
            db.engine.dispose()


def existing_settings(data: str | None) -> Settings:
    """The settings of an installation that has a secret and a database. Nothing is created or migrated."""
    folder = data_folder(data)
    if not is_installation(data):
        raise _no_installation(folder)
    with explained(f"cannot open the installation in {folder}", f"не удалось открыть установку в {folder}"):
        if not existing_secret(folder):
            raise InputError(
                f"{folder} has no {SECRET_FILE}; put it back, or set STEPMARK_SECRET",
                f"в папке {folder} нет файла {SECRET_FILE}; верните его или задайте STEPMARK_SECRET",
            )
        settings = load_settings(folder)
        with connected(settings.database_url) as engine:
            if not is_occupied(engine):
                raise _no_installation(folder)
    return settings


def _no_installation(folder: Path) -> InputError:
    return InputError(f"there is no installation in {folder}", f"в папке {folder} нет установки Stepmark")


def is_installation(data: str | None) -> bool:
    if "STEPMARK_DATABASE_URL" in os.environ:
        return True
    return any((data_folder(data) / name).exists() for name in (SECRET_FILE, DATABASE_FILE, SETTINGS_FILE))
