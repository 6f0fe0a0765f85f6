"""`stepmark move`: from SQLite to PostgreSQL, or to any other empty database."""

import argparse

from app.base.settings import SETTINGS_FILE
from app.cli.installation import add_data_argument, existing_settings
from app.running.backups.moving import move


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("url", metavar="URL", help="an empty database: postgresql://user:password@host/name")
    add_data_argument(parser)


def run(args: argparse.Namespace) -> int:
    settings = existing_settings(args.data)
    move(settings, args.url)
    print(f"Moved. {settings.data / SETTINGS_FILE} now names the new database; the old one is left as it was.")
    return 0
