import json
import random
import sqlite3
import zipfile
from contextlib import closing

import pytest
import sqlalchemy as sa

from app.base.db import db
from app.base.settings import load_settings
from app.cli.installation import opened
from app.running.backups import archive, targets
from app.running.backups.files import connected
from tests.support.clients import Client
from tests.support.factories import make_group, make_teacher
from tests.support.installations import command, every_row, marks, succeed, use_database


def repacked(backup, path, statement="SELECT 1", **changes):
    """A backup with right checksums and altered content."""
    with zipfile.ZipFile(backup) as old, zipfile.ZipFile(path, "w") as new:
        new.writestr(archive.MANIFEST, json.dumps(json.loads(old.read(archive.MANIFEST)) | changes))
        database = old.extract(archive.DATABASE, path.parent)
        with closing(sqlite3.connect(database)) as connection:
            connection.executescript(statement)
        new.write(database, archive.DATABASE)
    return path


def files_in(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_every_row_and_mark_comes_back_and_an_old_code_signs_in(original, target):
    succeed("restore", original.backup, "--data", target)
    assert every_row(target) == original.rows
    assert marks(target) == original.marks
    assert len({line["score"] for line in original.marks}) >= 3
    with opened(target) as app:
        client = Client(app)
        assert client.post("/sign-in", data={"code": original.code}).status_code == 302
        assert "Пример замечания" in client.get(f"/work/{original.papers[0]}").text
        assert make_group(make_teacher()).students[0].id > original.erased_student


def test_a_backup_of_either_database_restores_apart_from_it(original, target, tmp_path):
    succeed("restore", original.backup, "--data", target)
    with (target / "settings.toml").open("a") as settings:
        settings.write("workers = 7\n")
    succeed("backup", tmp_path / "again.zip", "--data", target)
    succeed("restore", tmp_path / "again.zip", "--data", tmp_path / "third")
    assert every_row(tmp_path / "third") == original.rows
    assert (tmp_path / "third/settings.toml").read_text() == "workers = 7\n"
    with opened(tmp_path / "third"):
        assert make_group(make_teacher()).students[0].id > original.erased_student


def test_an_installation_is_replaced_only_when_asked_and_idle_and_is_kept(original, target, tmp_path, monkeypatch):
    with opened(target):
        make_teacher()
        before = every_row(target)
        assert "--force" in command("restore", original.backup, "--data", target)[1]
        with monkeypatch.context() as patch:
            patch.setattr(targets, "PATIENCE_SECONDS", 0)
            assert "in use" in command("restore", original.backup, "--data", target, "--force")[1]
    assert every_row(target) == before
    succeed("restore", original.backup, "--data", target, "--force")
    assert every_row(target) == original.rows
    assert load_settings(target).secret == load_settings(original.data).secret
    (kept,) = (target / "backups").iterdir()
    if kept.is_file():
        succeed("restore", kept, "--data", kept := tmp_path / "undone")
    assert every_row(kept) == before


def test_a_backup_takes_an_installation_back_from_a_newer_release(original, target):
    with opened(target):
        db.session.execute(sa.text("CREATE TABLE later (id INTEGER)"))
        db.session.execute(sa.text("UPDATE alembic_version SET version_num = '9999'"))
        db.session.commit()
    succeed("restore", original.backup, "--data", target, "--force")
    with opened(target):
        assert not sa.inspect(db.engine).has_table("later")
    assert marks(target) == original.marks


def test_a_ruined_database_can_be_restored_over(original, copy):
    for name in ("stepmark.sqlite", "stepmark.sqlite-wal"):
        (copy / name).write_bytes(b"ruined" * 2000)
    succeed("restore", original.backup, "--data", copy, "--force")
    assert every_row(copy) == original.rows


def test_bad_files_are_named_and_change_nothing(original, copy, tmp_path):
    whole, before = original.backup.read_bytes(), files_in(copy)
    with zipfile.ZipFile(tmp_path / "other.zip", "w") as other:
        other.writestr("notes.txt", "notes")
    newer = "UPDATE alembic_version SET version_num = '9999'"
    cases = [
        (b"", "not a Stepmark backup"),
        ((tmp_path / "other.zip").read_bytes(), "not a Stepmark backup"),
        ((copy / "stepmark.sqlite").read_bytes(), "not a Stepmark backup"),
        (whole[:-30], "damaged"),
        (whole[:5000] + bytes(20) + whole[5020:], "damaged"),
        (repacked(original.backup, tmp_path / "x", secret="short").read_bytes(), "damaged"),
        (repacked(original.backup, tmp_path / "x", "DROP TABLE alembic_version").read_bytes(), "damaged"),
        (repacked(original.backup, tmp_path / "x", newer).read_bytes(), "newer release"),
        (repacked(original.backup, tmp_path / "x", format=2).read_bytes(), "newer release"),
    ]
    for content, cause in cases:
        (tmp_path / "bad").write_bytes(content)
        for folder in (copy, tmp_path / "new"):
            status, printed = command("restore", tmp_path / "bad", "--data", folder, "--force")
            assert (status, cause in printed) == (1, True), printed
    assert "No such file" in command("restore", tmp_path / "absent", "--data", copy)[1]
    assert files_in(copy) == before
    assert not (tmp_path / "new").exists()


def test_a_changed_byte_is_refused_or_harmless(original, tmp_path):
    whole, rng = original.backup.read_bytes(), random.Random(1)
    for number, place in enumerate([*rng.sample(range(300), 15), *rng.sample(range(-170, 0), 25)]):
        changed = bytearray(whole)
        changed[place] ^= 1 << rng.randrange(8)
        (tmp_path / "bad").write_bytes(changed)
        if command("restore", tmp_path / "bad", "--data", data := tmp_path / str(number))[0] == 0:
            assert every_row(data) == original.rows
            assert load_settings(data).secret == load_settings(original.data).secret


def test_a_restore_that_fails_half_way_leaves_postgres_as_it_was(original, postgres_url, tmp_path):
    use_database(data := tmp_path / "data", postgres_url)
    with opened(data):
        make_teacher()
    before = every_row(data), load_settings(data).secret
    orphans = repacked(original.backup, tmp_path / "orphans.zip", "DELETE FROM students")
    assert "foreign key" in command("restore", orphans, "--data", data, "--force")[1]
    assert (every_row(data), load_settings(data).secret) == before


def test_another_programs_database_is_never_filled(original, postgres_url, tmp_path):
    with connected(postgres_url) as engine, engine.begin() as connection:
        connection.exec_driver_sql("CREATE TABLE students (id INTEGER)")
    use_database(tmp_path, postgres_url)
    assert "another program" in command("restore", original.backup, "--data", tmp_path, "--force")[1]


def test_a_secret_in_the_environment_must_be_the_backups(original, tmp_path, monkeypatch):
    monkeypatch.setenv("STEPMARK_SECRET", "s" * 40)
    assert "STEPMARK_SECRET" in command("restore", original.backup, "--data", tmp_path)[1]


@pytest.mark.usefixtures("impatient")
def test_a_move_to_postgres_keeps_rows_ids_and_comments(original, copy, postgres_url):
    (copy / "settings.toml").write_text("# Ours\nworkers = 3")
    with opened(copy):
        db.session.connection()
        assert "in use" in command("move", postgres_url, "--data", copy)[1]
    succeed("move", postgres_url, "--data", copy)
    assert (copy / "settings.toml").read_text() == f'# Ours\nworkers = 3\ndatabase_url = "{postgres_url}"\n'
    assert every_row(copy) == original.rows
    with opened(copy):
        assert db.engine.name == "postgresql"
        assert make_group(make_teacher()).students[0].id > original.erased_student
    assert "must be empty" in command("move", postgres_url, "--data", original.data)[1]
