import shutil
from types import SimpleNamespace

import pytest

from app.running.backups import targets
from tests.support.installations import every_row, marks, succeed, use_database
from tests.support.release_fixture import fill_installation


@pytest.fixture(scope="session")
def original(tmp_path_factory):
    """An installation that no test changes, and its backup."""
    data = tmp_path_factory.mktemp("original") / "data"
    facts = fill_installation(data)
    backup = data.parent / "копия 1.zip"
    succeed("backup", backup, "--data", data)
    return SimpleNamespace(data=data, backup=backup, rows=every_row(data), marks=marks(data), **facts)


@pytest.fixture
def copy(original, tmp_path):
    return shutil.copytree(original.data, tmp_path / "copy")


@pytest.fixture(params=["sqlite", "postgres"])
def target(request, tmp_path):
    """A data folder with no installation yet, set to use either database."""
    if request.param == "postgres":
        use_database(tmp_path / "target", request.getfixturevalue("postgres_url"))
    return tmp_path / "target"


@pytest.fixture
def impatient(monkeypatch):
    monkeypatch.setattr(targets, "PATIENCE_SECONDS", 0)
