"""The settings: the command line, then `STEPMARK_*` variables, then `settings.toml` in the data folder."""

import hmac
import os
import re
import secrets
import tempfile
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import tomli_w
from flask import current_app

from problems.errors import InputError
from problems.fields import parse_toml

DEFAULT_DATA = "stepmark-data"
SETTINGS_FILE = "settings.toml"
SECRET_FILE = "secret.key"
DATABASE_FILE = "stepmark.sqlite"
MIN_SECRET_LENGTH = 32

_SERVERS = ("database_url", "redis_url")
_TEXTS = ("public_url", *_SERVERS)
_SMALLEST_COUNTS = {"proxies": 0, "workers": 1, "threads": 1, "job_threads": 1, "daily_backups": 0}
_ADDRESS = re.compile(r"(https?://(?:[\w.-]{1,253}|\[[0-9a-f:]+\])(?::\d{1,5})?)/?")


@dataclass(frozen=True)
class Settings:
    data: Path
    secret: bytes = field(repr=False)
    database_url: str = field(repr=False)
    redis_url: str = field(default="", repr=False)
    public_url: str = ""
    proxies: int = 0
    workers: int = 2
    threads: int = 4
    job_threads: int = 2
    daily_backups: int = 7

    def keyed_hash(self, purpose: str, text: str = "") -> bytes:
        """Bytes that only this installation can compute, and that differ for each purpose."""
        return hmac.digest(self.secret, f"{purpose}\0{text}".encode(errors="replace"), "sha256")


def current_settings() -> Settings:
    return current_app.config["SETTINGS"]


def data_folder(data: Path | str | None = None) -> Path:
    return Path(data or os.environ.get("STEPMARK_DATA") or DEFAULT_DATA).expanduser().resolve()


def load_settings(data: Path | str | None = None, *, secret: str = "", **given: Any) -> Settings:
    """Read the settings, making the data folder and its secret if they are missing."""
    folder = data_folder(data)
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        secret = secret or existing_secret(folder) or _first_secret(folder)
        values = _from_file(folder / SETTINGS_FILE)
    except OSError as error:
        raise InputError(
            f"cannot use the data folder {folder}: {error.strerror}", f"не удалось открыть папку данных {folder}"
        ) from error
    if len(secret) < MIN_SECRET_LENGTH:
        raise InputError(
            f"the secret ({SECRET_FILE} or STEPMARK_SECRET) must have at least {MIN_SECRET_LENGTH} characters",
            f"секрет ({SECRET_FILE} или STEPMARK_SECRET) должен быть не короче {MIN_SECRET_LENGTH} знаков",
        )
    for name in (*_TEXTS, *_SMALLEST_COUNTS):
        for value in (os.environ.get(f"STEPMARK_{name.upper()}"), given.get(name)):
            if value not in (None, ""):
                values[name] = value
    values = {name: _checked(name, value) for name, value in values.items() if value != ""}
    values.setdefault("database_url", f"sqlite:///{folder / DATABASE_FILE}")
    return Settings(data=folder, secret=secret.encode(), **values)


def existing_secret(folder: Path) -> str:
    path = folder / SECRET_FILE
    return os.environ.get("STEPMARK_SECRET") or (path.read_text("utf-8", "replace").strip() if path.exists() else "")


def portable_settings(folder: Path) -> str:
    """The settings file without its servers, so that a restored copy never writes to the original's database."""
    stated = _from_file(folder / SETTINGS_FILE)
    return tomli_w.dumps({name: value for name, value in stated.items() if name not in _SERVERS})


def settings_with(folder: Path, name: str, value: str) -> str:
    """The text of the settings file with one setting changed, and its comments kept."""
    path = folder / SETTINGS_FILE
    lines = path.read_text("utf-8-sig").splitlines() if path.exists() else []
    others = [line for line in lines if line.partition("=")[0].strip(" \t\"'") != name]
    return "\n".join([*others, tomli_w.dumps({name: value})])


def checked_address(text: str) -> str:
    if found := _ADDRESS.fullmatch(text.strip().lower()):
        return found[1]
    raise InputError(
        "The public address must look like https://marks.example.edu or http://192.168.1.20:8000, with no path.",
        "Адрес должен иметь вид https://marks.example.edu или http://192.168.1.20:8000, без пути.",
    )


def _checked(name: str, value: object) -> Any:
    if name == "public_url":
        return checked_address(str(value))
    if name in _TEXTS:
        return str(value)
    if name not in _SMALLEST_COUNTS:
        raise InputError(f"{SETTINGS_FILE}: there is no setting {name}", f"{SETTINGS_FILE}: нет параметра {name}")
    smallest = _SMALLEST_COUNTS[name]
    if not str(value).isdecimal() or int(str(value)) < smallest:
        raise InputError(f"{name} must be a whole number from {smallest}", f"{name}: нужно целое число от {smallest}")
    return int(str(value))


def _from_file(path: Path) -> dict[str, Any]:
    try:
        return parse_toml(path.read_text("utf-8-sig")) if path.exists() else {}
    except ValueError as error:
        raise InputError(f"{path} is not UTF-8 TOML: {error}", f"{path} не в формате TOML (UTF-8): {error}") from error


def _first_secret(folder: Path) -> str:
    if not (folder / SECRET_FILE).exists():
        _publish_once(folder / SECRET_FILE, secrets.token_hex(32))
    return existing_secret(folder)


def _publish_once(path: Path, text: str) -> None:
    """Of processes that start together, one writes the file, and none sees it half written."""
    handle, name = tempfile.mkstemp(dir=path.parent)
    draft = Path(name)
    with os.fdopen(handle, "w") as file:
        file.write(text + "\n")
        file.flush()
        os.fsync(handle)
    try:
        with suppress(FileExistsError):
            path.hardlink_to(draft)
    except OSError:  # A memory stick's file system has no links.
        draft.replace(path)
    draft.unlink(missing_ok=True)
