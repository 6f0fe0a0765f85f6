"""`python -m app` in a folder with a Cyrillic name, where the locale's encoding is not UTF-8, as on Windows."""

import os
import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

LAUNCHER = Path(__file__).parents[3] / "app" / "__main__.py"
# File names stay Unicode, and the locale's encoding is ASCII.
VARIABLES = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"} | {
    "LC_ALL": "C",
    "PYTHONUTF8": "1",
}
# The real pip takes a minute. This writes what its editable install does.
PIP = """
from pathlib import Path
Path(__file__).with_name("_editable_impl_stepmark.pth").write_text(str(Path.cwd()), "utf-8")
"""
# As the worker does, it finds the clone through the link alone.
COMMAND = """
import subprocess, sys
sys.exit(subprocess.call([sys.executable, "-P", "-c", "import app; print(app.__path__[0])"]))
"""


def test_a_clone_with_a_cyrillic_name_starts_and_starts_again_after_pip(tmp_path):
    clone = tmp_path / "Иванов И. И."
    (clone / "app").mkdir(parents=True)
    shutil.copy(LAUNCHER, clone / "app")
    venv.create(clone / ".venv", symlinks=os.name != "nt")
    packages = Path(sysconfig.get_path("purelib", "venv", {"base": str(clone / ".venv")}))
    files = {"pyproject.toml": "", "app/cli.py": COMMAND, ".venv/installed.txt": "outdated .", packages / "pip.py": PIP}
    for name, text in files.items():
        (clone / name).write_text(text)

    def run(*arguments):
        options = {"cwd": clone, "env": VARIABLES, "capture_output": True, "encoding": "utf-8"}
        done = subprocess.run([sys.executable, "-S", *arguments], check=False, **options)
        assert done.returncode == 0, done.stderr
        return done.stdout.strip()

    assert run("-m", "app") == str(clone / "app")
    run(packages / "pip.py")
    assert run("-m", "app") == str(clone / "app")
