"""`python -m app.migrations "Add papers" [TABLE...]` writes the revision that the models now need."""

import argparse
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from alembic import command

from app.base import features
from app.base.db import Base, UtcDateTime, create_engine
from app.migrations.upgrading import FOLDER, alembic_config, history, upgrade


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m app.migrations", description="Write the next revision.")
    parser.add_argument("message")
    parser.add_argument("tables", nargs="*", help="look at these tables only")
    args = parser.parse_args()
    features.import_parts("models")
    number = f"{int(history().get_current_head() or 0) + 1:04}"
    _generate(number, args.message, args.tables)
    (path,) = (FOLDER / "versions").glob(f"{number}_*.py")
    _tidy(path)


def _generate(number: str, message: str, tables: list[str]) -> None:
    def is_wanted(_item: object, name: str, kind: str, *_: object) -> bool:
        return kind != "table" or not tables or name in tables

    with tempfile.TemporaryDirectory() as folder:
        engine = create_engine(f"sqlite:///{folder}/scratch.sqlite")
        upgrade(engine)
        with engine.begin() as connection:
            config = alembic_config(
                connection,
                target_metadata=Base.metadata,
                render_as_batch=True,
                render_item=_render,
                include_object=is_wanted,
            )
            command.revision(config, message, autogenerate=True, rev_id=number)
        engine.dispose()


def _render(kind: str, item: Any, _context: object) -> str | bool:
    # A revision must not import the application, which goes on changing.
    return "sa.DateTime(timezone=True)" if kind == "type" and isinstance(item, UtcDateTime) else False


def _tidy(path: Path) -> None:
    lines = path.read_text("utf-8").splitlines(keepends=True)
    path.write_text("".join(line for line in lines if "# ###" not in line), "utf-8")
    for action in (["format"], ["check", "--fix"]):
        subprocess.run([sys.executable, "-m", "ruff", *action, "--quiet", path], check=False)


if __name__ == "__main__":
    main()
