import pytest

from app.base.settings import load_settings
from problems.errors import InputError


def test_the_command_line_beats_the_environment_which_beats_the_file(tmp_path, monkeypatch):
    (tmp_path / "settings.toml").write_text('\ufeffpublic_url = "http://file.test/"\nworkers = 3\nthreads = 5', "utf-8")
    assert load_settings(tmp_path).public_url == "http://file.test"
    monkeypatch.setenv("STEPMARK_PUBLIC_URL", "http://variable.test")
    monkeypatch.setenv("STEPMARK_WORKERS", "4")
    settings = load_settings(tmp_path, public_url=None)
    assert (settings.public_url, settings.workers, settings.threads) == ("http://variable.test", 4, 5)
    assert load_settings(tmp_path, public_url="https://flag.test").public_url == "https://flag.test"


def test_each_installation_keeps_a_secret_of_its_own(tmp_path):
    first = load_settings(tmp_path / "a")
    assert first.secret == load_settings(tmp_path / "a").secret != load_settings(tmp_path / "b").secret
    assert first.secret.decode() not in repr(first)


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("settings.toml", "publik_url = 'x'", "no setting publik_url"),
        ("settings.toml", "workers = 0", "whole number from 1"),
        ("settings.toml", "public_url = 'marks.test'", "must look like"),
        ("settings.toml", "public_url = 'https://marks.test/path'", "no path"),
        ("settings.toml", "workers 2", "not UTF-8 TOML"),
        ("secret.key", "", "at least 32"),
    ],
)
def test_a_bad_setting_is_refused_with_its_cause(tmp_path, name, text, cause):
    (tmp_path / name).write_text(text)
    with pytest.raises(InputError, match=cause):
        load_settings(tmp_path)
