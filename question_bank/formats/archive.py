"""Zip packages, read in memory and within limits. Nothing is ever unpacked to disk."""

import io
import posixpath
import re
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from urllib.parse import unquote

from problems.errors import InputError

MAX_MEMBERS = 10_000
MAX_UNPACKED_MB = 200
_DIRECTORY_ENTRY = b"PK\x01\x02"
_UTF8_NAME_FLAG = 0x800
_FAULTS = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError, OSError)
# What Canvas, Respondus, Moodle and Blackboard put before a path in place of their own address.
_PLACEHOLDER = re.compile(r"^(?:\$[\w-]+\$|%%\w+%%|@@\w+@@|@X@.*?@X@)/?")


def is_archive(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def unpack(data: bytes) -> dict[str, bytes]:
    with _opened(data) as (archive, members):
        return {_path(member): _read(archive, member) for member in members if "__MACOSX/" not in member.filename}


def unpacked_size(data: bytes) -> int:
    """From the archive's list of files alone, whose limits it checks. 0 for what is no archive."""
    if not is_archive(data):
        return 0
    with _opened(data) as (_archive, members):
        return sum(member.file_size for member in members)


@contextmanager
def _opened(data: bytes) -> Iterator[tuple[zipfile.ZipFile, list[zipfile.ZipInfo]]]:
    # zipfile would make an object for each entry before they could be counted. Half of them may be folders.
    if data.count(_DIRECTORY_ENTRY) > 2 * MAX_MEMBERS:
        raise _too_many_members()
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = [member for member in archive.infolist() if not member.filename.endswith("/")]
            _check_limits(members)
            yield archive, members
    except InputError:
        raise
    except _FAULTS as error:
        raise InputError(
            "the archive is damaged, or has a password; make the zip file again",
            "архив повреждён или защищён паролем; создайте zip-файл заново",
        ) from error


def find_file(files: Mapping[str, bytes], address: str, folder: str = "") -> bytes | None:
    """The member that a link means. Exporters often get the folder wrong, so a unique ending is enough."""
    path = _PLACEHOLDER.sub("", unquote(address.partition("?")[0])).replace("\\", "/")
    for exact in (posixpath.join(folder, path), path, address):
        if (exact := posixpath.normpath(exact)) in files:
            return files[exact]
    for ending in (path, posixpath.basename(path)):
        found = {data for name, data in files.items() if f"/{name.lower()}".endswith(f"/{ending.lower()}")}
        if len(found) == 1:
            return found.pop()
    return None


def _too_many_members() -> InputError:
    return InputError(f"the archive holds over {MAX_MEMBERS} files", f"в архиве больше {MAX_MEMBERS} файлов")


def _check_limits(members: list[zipfile.ZipInfo]) -> None:
    if len(members) > MAX_MEMBERS:
        raise _too_many_members()
    if sum(member.file_size for member in members) > MAX_UNPACKED_MB * 2**20:
        raise InputError(
            f"the archive unpacks to over {MAX_UNPACKED_MB} MB", f"распакованный архив больше {MAX_UNPACKED_MB} МБ"
        )
    # zipfile bounds what it inflates for these two methods only.
    if any(member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for member in members):
        raise InputError(
            "the archive uses an unusual compression; save it as an ordinary zip file",
            "архив сжат необычным способом; сохраните его как обычный zip-файл",
        )


def _read(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    with archive.open(member) as stream:
        return stream.read(member.file_size)


def _path(member: zipfile.ZipInfo) -> str:
    name = member.filename
    if not member.flag_bits & _UTF8_NAME_FLAG:
        raw = name.encode("cp437", "replace")
        try:
            name = raw.decode()
        except UnicodeDecodeError:
            name = raw.decode("cp866")  # as Russian Windows writes names
    path = posixpath.normpath(name.replace("\\", "/"))
    if path.startswith(("/", "../")):
        raise InputError(
            f"the archive has a path that leads outside it: {name[:80]}",
            f"в архиве есть путь, ведущий за его пределы: {name[:80]}",
        )
    return path
