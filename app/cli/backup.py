"""`stepmark backup`: one file with everything. It changes nothing, so the server may be running."""

import argparse
from pathlib import Path

from app.cli.installation import add_data_argument, existing_settings
from app.running.backups.files import connected
from app.running.backups.saving import back_up


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", type=Path, help="a new file, or an earlier backup to replace")
    add_data_argument(parser)


def run(args: argparse.Namespace) -> int:
    settings = existing_settings(args.data)
    with connected(settings.database_url) as engine:
        back_up(settings, engine, args.file)
    print(f"Backed up {settings.data} to {args.file}. Keep it private: it holds the secret and every mark.")
    return 0
