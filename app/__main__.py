"""`python3 -m app serve` and `python3 -m app test`, from a fresh clone.

Makes `.venv`, installs what the command needs once, and runs it there. Uses the standard library only.
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
PACKAGES = "Lib/site-packages" if os.name == "nt" else "lib/python*/site-packages"
OLDEST_PYTHON = (3, 11)


def main() -> int:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit(f"Stepmark needs Python 3.11 or later; this is {sys.version.split()[0]}.")
    arguments = sys.argv[1:]
    if not (ROOT / "pyproject.toml").exists():  # Installed from a wheel, so there is nothing to prepare.
        return _hand_over([sys.executable, "-m", "app.cli", *arguments])
    if arguments[:1] == ["test"]:
        _prepare(".[dev]")
        os.chdir(ROOT)
        return _hand_over([str(PYTHON), "-m", "pytest", *arguments[1:]])
    _prepare(".")
    return _hand_over([str(PYTHON), "-m", "app.cli", *arguments])


def _prepare(requirement: str) -> None:
    """Install, unless that was done for this `pyproject.toml` in this place."""
    _make_link_relative()  # The user may have run pip since, for an extra.
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)).hexdigest()
    record = ENVIRONMENT / "installed.txt"
    installed = record.read_text().split() if record.exists() and PYTHON.exists() else []
    if installed[:1] == [wanted] and installed[1:] in ([requirement], [".[dev]"]):
        return
    print(f"Installing into {ENVIRONMENT}. This happens once, and takes a minute or two.", file=sys.stderr, flush=True)
    if not installed:
        _make_environment()
    pip = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--editable", requirement]
    if subprocess.call(pip, cwd=ROOT, stdout=sys.stderr):
        sys.exit("The installation failed; pip's message is above. Check the connection and run this command again.")
    _make_link_relative()
    record.write_text(f"{wanted} {requirement}")


def _make_link_relative() -> None:
    """pip links the clone into `.venv` by its full path, in UTF-8, and Python 3.11 reads that in the locale's encoding.

    On Windows, a Cyrillic letter in the path then hides the clone, or keeps Python from starting. `../../..` has none.
    """
    for link in ENVIRONMENT.glob(f"{PACKAGES}/*stepmark.pth"):
        if not link.read_bytes().isascii():
            link.write_text(os.path.relpath(ROOT, link.parent) + "\n", "ascii")


def _make_environment() -> None:
    try:
        venv.create(ENVIRONMENT, with_pip=True, symlinks=os.name != "nt")
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"Cannot make {ENVIRONMENT}: {error}\nOn Debian or Ubuntu, install the python3-venv package.")


def _hand_over(command: "list[str]") -> int:
    if os.name != "nt":
        os.execv(command[0], command)
    process = subprocess.Popen(command)
    while True:
        try:
            return process.wait()
        except KeyboardInterrupt:  # The command has had the same Ctrl-C; let it finish.
            continue


if __name__ == "__main__":
    sys.exit(main())
