"""`stepmark worker`: runs an installation's jobs. `stepmark serve` has one inside."""

import argparse

from app.base.jobs.worker import Worker
from app.cli.installation import add_data_argument, opened
from app.running.backups import daily
from app.running.serving.logs import start_logging


def configure(parser: argparse.ArgumentParser) -> None:
    add_data_argument(parser)


def run(args: argparse.Namespace) -> int:
    start_logging()
    with opened(args.data, create=False) as app:
        Worker(app).run({daily.back_up_if_due: daily.TICK_SECONDS})
    return 0
