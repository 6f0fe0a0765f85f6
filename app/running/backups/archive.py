"""The backup file: a ZIP of a manifest and a SQLite database, whichever database the installation uses."""

import json
import shutil
import zipfile
import zlib
from dataclasses import asdict, dataclass, field, fields
from pathlib import Path
from typing import IO

from problems.errors import InputError

FORMAT = 1
MANIFEST = "stepmark-backup.json"
DATABASE = "database.sqlite"
_MAX_MANIFEST_BYTES = 100_000
_NAME_OFFSET = 30  # Where a ZIP file holds the name of its first member.
# zipfile has no one error for a mangled file.
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, KeyError, OSError, RuntimeError, TypeError, ValueError)


@dataclass(frozen=True)
class Manifest:
    made_at: str
    secret: str = field(repr=False)
    settings: str


def pack(file: IO[bytes], manifest: Manifest, database: Path) -> None:
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as archive:
        archive.writestr(MANIFEST, json.dumps({"format": FORMAT, **asdict(manifest)}, indent=2))
        archive.write(database, DATABASE)


def looks_like_backup(path: Path) -> bool:
    """True even of one that was cut short."""
    with path.open("rb") as file:
        return file.read(_NAME_OFFSET + len(MANIFEST))[_NAME_OFFSET:] == MANIFEST.encode()


def unpack(path: Path, database: Path) -> Manifest:
    """Write the backup's database to a new file. ZIP's checksums catch any change to either member."""
    began_as_backup = looks_like_backup(path)
    try:
        with zipfile.ZipFile(path) as archive:
            manifest = _read_manifest(archive, path)
            _check_room(archive.getinfo(DATABASE).file_size, database.parent)
            with archive.open(DATABASE) as packed, database.open("wb") as unpacked:
                shutil.copyfileobj(packed, unpacked)
    except InputError:
        raise
    except _DAMAGE as error:
        if began_as_backup:
            raise damaged(path) from error
        raise InputError(f"{path} is not a Stepmark backup", f"{path} — не резервная копия Stepmark") from error
    return manifest


def damaged(path: Path) -> InputError:
    return InputError(
        f"the backup {path} is damaged or incomplete; try another copy of it",
        f"резервная копия {path} повреждена или записана не полностью; возьмите другую",
    )


def too_new(path: Path) -> InputError:
    return InputError(
        f"the backup {path} was made by a newer release of Stepmark; upgrade Stepmark to restore it",
        f"резервная копия {path} создана более новой версией Stepmark; обновите Stepmark",
    )


def _read_manifest(archive: zipfile.ZipFile, path: Path) -> Manifest:
    with archive.open(MANIFEST) as file:
        stated = json.loads(file.read(_MAX_MANIFEST_BYTES))
    if stated["format"] > FORMAT:
        raise too_new(path)
    values = [stated[part.name] for part in fields(Manifest)]
    if not all(isinstance(value, str) for value in values):
        raise damaged(path)
    return Manifest(*values)


def _check_room(size: int, folder: Path) -> None:
    if size > shutil.disk_usage(folder).free:
        raise InputError(
            f"unpacking the backup needs {size >> 20} MB in {folder.parent}; free some, or set TMPDIR",
            f"для распаковки нужно {size >> 20} МБ в {folder.parent}; освободите место или задайте TMPDIR",
        )
