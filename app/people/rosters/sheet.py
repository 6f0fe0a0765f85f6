"""What every format is read into, and what the workbook formats share."""

import io
import re
from dataclasses import dataclass
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from defusedxml.ElementTree import fromstring

from app.people.rosters.limits import check_unpacked_size

Row = list[str]

_FORMAT_PART = re.compile(r'"([^"]*)"|\\(.)|\[[^\]]*\]|[_*].|(.)')


@dataclass(frozen=True, slots=True)
class Sheet:
    name: str
    rows: list[Row]


def shown(value: object, number_format: str = "") -> str:
    """A cell as the sheet shows it: 24101 is `024101` under the format `000000`, and `02-4101` under `00-0000`."""
    if not (isinstance(value, int | float) and float(value).is_integer()):
        return str(value)
    digits = str(int(value))
    parts = _FORMAT_PART.findall(number_format.split(";")[0])
    signs = "".join(sign for _, _, sign in parts)
    if value < 0 or "0" not in signs or not set(signs) <= set("0#-/ "):
        return digits
    places = signs.count("0") + signs.count("#")
    digits = digits.zfill(signs.count("0"))
    extra = max(0, len(digits) - places)
    fill = iter([""] * (places - len(digits)) + [digits[: extra + 1], *digits[extra + 1 :]])
    return "".join(next(fill) if sign in ("0", "#") else quoted + escaped + sign for quoted, escaped, sign in parts)


class Archive:
    """The XML parts of a zipped workbook. Some exporters vary the case and the slashes of their names."""

    def __init__(self, data: bytes) -> None:
        self._zip = ZipFile(io.BytesIO(data))
        check_unpacked_size(sum(part.file_size for part in self._zip.infolist()))
        self._parts = {name.lower().replace("\\", "/"): name for name in self._zip.namelist()}

    def __contains__(self, name: str) -> bool:
        return name.lower() in self._parts

    def read(self, name: str) -> bytes:
        part = self._zip.getinfo(self._parts[name.lower()])
        with self._zip.open(part) as stream:
            return stream.read(part.file_size)

    def xml(self, name: str) -> Element:
        return fromstring(self.read(name))


def attribute(element: Element, name: str, default: str = "") -> str:
    """An attribute, whatever its namespace."""
    return next((value for key, value in element.items() if key.rpartition("}")[2] == name), default)
