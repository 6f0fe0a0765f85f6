"""`stepmark restore`: an installation from a backup."""

import argparse
from pathlib import Path

from app.base.settings import data_folder
from app.cli.installation import add_data_argument
from app.running.backups.restoring import restore


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", type=Path)
    add_data_argument(parser)
    parser.add_argument("--force", action="store_true", help="replace the installation that is there")


def run(args: argparse.Namespace) -> int:
    folder = data_folder(args.data)
    restored = restore(args.file, folder, overwrite=args.force)
    print(f"Restored the backup of {restored.made_at} to {folder}.")
    if restored.kept:
        print(f"What was there is kept in {restored.kept}.")
    return 0
