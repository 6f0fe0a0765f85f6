"""`stepmark serve`: the web server and its worker."""

import argparse
from contextlib import nullcontext

from app.base.db import db
from app.base.settings import current_settings
from app.base.web import links
from app.base.web.models import set_preference
from app.cli.installation import add_data_argument, opened
from app.people.accounts.invitations import setup_link
from app.people.groups.operations import codes_fit_secret
from app.running.serving.addresses import listen, served_url
from app.running.serving.keeper import worker_beside
from app.running.serving.logs import start_logging
from app.running.serving.servers import run_server
from app.running.serving.warming import warm_up


def configure(parser: argparse.ArgumentParser) -> None:
    add_data_argument(parser)
    parser.add_argument("--host", default="127.0.0.1", help="0.0.0.0 serves the local network (default: %(default)s)")
    parser.add_argument("--port", type=int, default=8000, help="default: %(default)s")
    parser.add_argument("--public-url", metavar="URL", help="the address for slips, QR codes and invitations")
    parser.add_argument("--no-worker", action="store_true", help="leave background jobs to `stepmark worker`")


def run(args: argparse.Namespace) -> int:
    start_logging()
    with listen(args.host, args.port) as listener:
        with opened(args.data, public_url=args.public_url) as app:
            settings = current_settings()
            here = served_url(args.host, listener.getsockname()[1])
            set_preference(links.SERVED_ADDRESS, settings.public_url or here)
            db.session.commit()
            print(_greeting(here), flush=True)
        with nullcontext() if args.no_worker else worker_beside(settings.data, settings.public_url):
            warm_up(app)
            run_server(app, listener, settings)
    return 0


def _greeting(here: str) -> str:
    public = links.public_url()
    lines = [f"Stepmark: {public}" + ("" if public == here else f" (listening on {here})")]
    lines.append(f"Data / Данные: {current_settings().data}")
    if not codes_fit_secret():
        lines.append("This is not the secret that the access codes were issued with: put back the old secret.key.")
        lines.append("Коды доступа выданы с другим секретом: верните прежний файл secret.key.")
    if link := setup_link():
        lines += ["", "Open this link to create your account / Откройте ссылку, чтобы создать учётную запись:", link]
    return "\n".join([*lines, "", "Ctrl-C stops the server / Ctrl-C останавливает сервер"])
