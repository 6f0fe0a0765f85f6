"""`stepmark teachers`: accounts from the command line, also when no administrator can sign in."""

import argparse
import sys

from app.base.db import db
from app.base.web.forms import one_line
from app.cli.installation import add_data_argument, opened
from app.cli.lines import add_json_flag, print_line, print_table
from app.people.accounts import operations
from app.people.accounts.invitations import password_link
from app.people.identity.models import Teacher
from problems.errors import InputError


def configure(parser: argparse.ArgumentParser) -> None:
    actions = parser.add_subparsers(required=True, metavar="ACTION")
    listing = actions.add_parser("list", help="list the teachers")
    adding = actions.add_parser("add", help="add a teacher, and print a link for choosing a password")
    resetting = actions.add_parser("reset", help="end a teacher's password and sessions, and print a new link")
    for action, act in ((listing, _list), (adding, _add), (resetting, _reset)):
        add_data_argument(action)
        action.set_defaults(act=act)
    for action in (adding, resetting):
        action.add_argument("login", metavar="LOGIN")
        action.add_argument("--password-stdin", action="store_true", help="read the password from standard input")
    add_json_flag(listing)
    adding.add_argument("--name", help="the full name (default: the login)")
    adding.add_argument("--admin", action="store_true", help="make an administrator, as the first teacher always is")


def run(args: argparse.Namespace) -> int:
    with opened(args.data, create=args.act is _add):
        args.act(args)
    return 0


def _list(args: argparse.Namespace) -> None:
    lines = [
        {"login": teacher.login, "name": teacher.name, "admin": teacher.is_admin, "disabled": teacher.disabled}
        for teacher in operations.all_teachers()
    ]
    if args.json:
        for line in lines:
            print_line(line)
    else:
        print_table(("login", "name", "admin", "disabled"), [list(line.values()) for line in lines])


def _add(args: argparse.Namespace) -> None:
    password = _read_password(args)
    is_admin = args.admin or not operations.has_admin()
    _open_account(operations.create_teacher(args.login, one_line(args.name) or args.login, is_admin=is_admin), password)


def _reset(args: argparse.Namespace) -> None:
    password = _read_password(args)
    teacher = operations.find_teacher(args.login)
    if teacher is None:
        raise InputError(f"no teacher has the login {args.login}", f"нет преподавателя с логином {args.login}")
    teacher.disabled = False
    operations.reset_password(teacher)
    _open_account(teacher, password)


def _read_password(args: argparse.Namespace) -> str | None:
    return sys.stdin.readline().rstrip("\r\n") if args.password_stdin else None


def _open_account(teacher: Teacher, password: str | None) -> None:
    if password is not None:
        operations.set_password(teacher, password)
    db.session.commit()
    if password is None:
        print(password_link(teacher))
