import errno
import os
import stat

import pytest
import sqlalchemy as sa

from app.base.db import db
from app.base.settings import load_settings
from app.cli.installation import opened
from app.migrations.upgrading import alone, history, migrate, stored_revision
from app.running.backups import archive, tables
from app.running.backups.files import connected
from tests.support.factories import make_group, make_teacher
from tests.support.installations import command, every_row, succeed, use_database


@pytest.mark.skipif(os.name == "nt", reason="Windows has no such permission bits")
def test_only_the_owner_can_read_a_backup_or_what_it_restores(original, tmp_path):
    succeed("restore", original.backup, "--data", data := tmp_path / "data")
    assert {stat.S_IMODE(path.stat().st_mode) for path in (original.backup, *data.iterdir())} == {0o600}


def test_a_failed_backup_leaves_the_last_one_whole(original, tmp_path, monkeypatch):
    def fill_the_disk(file, *_):
        file.write(b"half")
        raise OSError(errno.ENOSPC, "No space left on device")

    succeed("backup", path := tmp_path / "nightly.zip", "--data", original.data)
    last = path.read_bytes()
    monkeypatch.setattr(archive, "pack", fill_the_disk)
    assert "No space left" in command("backup", path, "--data", original.data)[1]
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [last]


def test_a_backup_replaces_no_other_file_and_invents_no_installation(original, copy, tmp_path):
    for path in (copy / "stepmark.sqlite", copy / "secret.key", copy):
        assert "is not a backup" in command("backup", path, "--data", copy)[1]
    assert every_row(copy) == original.rows
    assert "No such file" in command("backup", tmp_path / "absent/x.zip", "--data", copy)[1]
    assert "no installation" in command("backup", tmp_path / "x.zip", "--data", tmp_path / "absent")[1]
    (copy / "stepmark.sqlite").unlink()
    assert "no installation" in command("backup", tmp_path / "x.zip", "--data", copy)[1]
    (copy / "secret.key").rename(copy / "stepmark.sqlite")
    assert "no secret.key" in command("backup", tmp_path / "x.zip", "--data", copy)[1]
    assert list(tmp_path.iterdir()) == [copy]


def test_a_backup_of_postgres_sees_one_moment(original, postgres_url, tmp_path, monkeypatch):
    use_database(data := tmp_path / "data", postgres_url)
    succeed("restore", original.backup, "--data", data)
    copy_table = tables._copy_table

    def write_meanwhile(*arguments):
        make_group(make_teacher(), size=1)
        copy_table(*arguments)

    with opened(data):
        monkeypatch.setattr(tables, "_copy_table", write_meanwhile)
        succeed("backup", tmp_path / "x.zip", "--data", data)
    succeed("restore", tmp_path / "x.zip", "--data", tmp_path / "restored")
    assert every_row(tmp_path / "restored") == original.rows != every_row(data)


@pytest.fixture
def outdated(target):
    with connected(load_settings(target).database_url) as engine, alone(engine) as connection:
        migrate(connection, "0001")
        connection.execute(sa.text("INSERT INTO preferences VALUES ('sample', 'kept')"))
    return target


def revision_in(data):
    with connected(load_settings(data).database_url) as engine:
        return stored_revision(engine)


def test_an_upgrade_backs_up_once_and_the_older_backup_is_migrated_when_restored(outdated, tmp_path):
    succeed("backup", tmp_path / "by hand.zip", "--data", outdated)
    assert revision_in(outdated) == "0001"
    for _ in range(2):
        succeed("teachers", "list", "--data", outdated)
    (backup,) = (outdated / "backups").iterdir()
    archive.unpack(backup, tmp_path / "stepmark.sqlite")
    assert revision_in(tmp_path) == "0001"
    succeed("restore", backup, "--data", restored := tmp_path / "restored")
    assert revision_in(restored) == revision_in(outdated) == history().get_current_head()
    assert every_row(restored)["preferences"] == ["('sample', 'kept')"]


def test_no_backup_means_no_upgrade(outdated):
    (outdated / "backups").write_text("in the way")
    assert command("teachers", "list", "--data", outdated)[0] == 1
    assert revision_in(outdated) == "0001"


def test_no_migration_lets_sqlite_use_an_id_again(copy):
    """Altering a table copies it, and the copy needs `table_kwargs={"sqlite_autoincrement": True}`."""
    with opened(copy):
        made = db.session.execute(sa.text("SELECT name, sql FROM sqlite_master WHERE type = 'table'"))
        assert [name for name, sql in made if "\tid INTEGER" in sql and "AUTOINCREMENT" not in sql] == []
