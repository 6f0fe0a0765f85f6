"""Stepmark works when installed outside the checkout. Only the dependencies are borrowed from this environment."""

import os
import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest

from tests.support.factories import make_group
from tests.support.hall import Hall, Visitor
from tests.support.papers import make_control_work, paper_of
from tests.support.servers import Stepmark
from tests.support.services import require_program

ROOT = Path(__file__).resolve().parents[4]
SHIPPED = ("app", "generators", "grader", "problems", "question_bank")
PROGRAMS = "Scripts" if os.name == "nt" else "bin"


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, encoding="utf-8", check=False, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def files_of(folder):
    paths = (path for name in SHIPPED for path in (folder / name).rglob("*"))
    return {path.relative_to(folder) for path in paths if path.is_file() and "__pycache__" not in path.parts}


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    folder = tmp_path_factory.mktemp("source")
    for name in SHIPPED:
        shutil.copytree(ROOT / name, folder / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", ".gitignore", "stepmark.py", "wsgi.py"):
        shutil.copy(ROOT / name, folder)
    return folder


def wheel(source, tmp_path):
    run(sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", tmp_path, source)
    return next(tmp_path.glob("*.whl"))


def git_url(source, _tmp_path):
    git = (require_program("git"), "-c", "user.name=Sample", "-c", "user.email=sample@example.test")
    for action in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "--no-verify", "-m", "Sample"]):
        run(*git, *action, cwd=source)
    return f"git+{source.as_uri()}"


@pytest.mark.parametrize("package", [wheel, git_url])
def test_an_installed_copy_runs_the_control_work(source, tmp_path, package, monkeypatch, settings, teacher):
    monkeypatch.delenv("PYTHONPATH", raising=False)
    home = tmp_path / "environment"
    venv.create(home, symlinks=os.name != "nt")
    python, stepmark = home / PROGRAMS / "python", home / PROGRAMS / "stepmark"
    site = Path(sysconfig.get_path("purelib", "venv", {"base": str(home)}))
    (site / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    offline = ("--no-deps", "--no-index", "--no-build-isolation", "--ignore-installed", "--no-compile")
    run(python, "-m", "pip", "install", *offline, package(source, tmp_path), cwd=tmp_path)

    assert files_of(site) == files_of(source)
    assert run(python, "-c", "import app; print(app.__file__)", cwd=tmp_path).startswith(str(site))
    assert "plant-design/" in run(stepmark, "problems", "--json", cwd=tmp_path)
    exam = make_control_work(make_group(teacher, size=2))
    with Stepmark(settings.data, command=[stepmark], database_url=settings.database_url) as server:
        assert "Код доступа" in server.get("/sign-in", Accept_Language="ru")[1]
        assert server.get("/static/web/0/base.css")[0] == 200
        Hall(server.url, exam).finish()
        teachers = Visitor(server.url).as_teacher(teacher)
        assert "<math" in teachers.send(f"/papers/{paper_of(exam, exam.group.students[0]).id}").text
        assert teachers.post("/sample").status == 302  # It draws and publishes from the installed files.
