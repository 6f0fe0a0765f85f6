"""`stepmark questions`: the shipped questions, and other systems' question files."""

import argparse
from importlib import import_module

# Each module has `configure(parser)` and `run(args) -> int`.
ACTIONS = {
    "list": ("app.cli.questions_list", "list the shipped questions"),
    "read": ("app.cli.questions_read", "show what another system's question file holds"),
}


def configure(parser: argparse.ArgumentParser) -> None:
    actions = parser.add_subparsers(required=True, metavar="ACTION")
    for name, (module_name, summary) in ACTIONS.items():
        action = actions.add_parser(name, help=summary, description=summary)
        module = import_module(module_name)
        module.configure(action)
        action.set_defaults(run_action=module.run)


def run(args: argparse.Namespace) -> int:
    return int(args.run_action(args))
