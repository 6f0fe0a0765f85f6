"""The one place that turns the bytes of people's text files into text."""

import codecs
import re
from contextlib import suppress

from problems.code_pages import likeliest_first
from problems.errors import InputError

# UTF-32 stands first because its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_WIDE = ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be")
_SAMPLE_BYTES = 20_000
_CONTROL = re.compile("[\x01-\x08\x0e-\x19]")
_USUAL = re.compile("[\t\n\r -\u017f\u0400-\u045f]")


def decode_text(data: bytes, declared: str | None = None) -> str:
    """Decode a file and end its lines with `\\n`.

    A byte-order mark decides first, then valid UTF-8, then `declared` (the encoding that the file names for
    itself, which editors often leave stale), then the code page whose words look most like a language's.
    """
    text = _marked(data)
    if text is None:
        text = _wide(data) or _narrow(data, declared)
    text = text.rstrip("\x00\x1a").replace("\ufeff", "")
    # Text pasted from a PDF or from Word brings a few control characters with it.
    text, strays = _CONTROL.subn("", text)
    if "\x00" in text or strays > 1 + len(text) / 100:
        raise InputError("this is not a text file", "это не текстовый файл")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _marked(data: bytes) -> str | None:
    encoding = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None)
    try:
        return data.decode(encoding) if encoding else None
    except UnicodeDecodeError as error:
        raise _damaged(error) from None


def _wide(data: bytes) -> str | None:
    """UTF-16 or UTF-32 with no mark shows in the high bytes of Latin (0) and Cyrillic (4) letters."""
    if b"\x00" in data or b"\x04" in data:
        for encoding in _WIDE:
            with suppress(UnicodeDecodeError):
                text = data.decode(encoding)
                sample = text[:_SAMPLE_BYTES]
                if len(_USUAL.findall(sample)) > len(sample) / 2:
                    return text
    return None


def _narrow(data: bytes, declared: str | None) -> str:
    try:
        return data.decode()
    except UnicodeDecodeError as error:
        fault = error
    if declared and b"\x00" not in data:
        with suppress(LookupError, ValueError):
            if b"<a>\n".decode(declared) == "<a>\n":
                return data.decode(declared)
    sample = data[max(0, fault.start - _SAMPLE_BYTES // 2) :][:_SAMPLE_BYTES]
    lenient = sample.decode(errors="replace")
    broken = lenient.count("\ufffd")
    if sum(not char.isascii() for char in lenient) - broken > 2 * broken:
        raise _damaged(fault)
    for encoding in likeliest_first(sample):
        with suppress(UnicodeDecodeError):
            return data.decode(encoding)
    raise _damaged(fault)


def _damaged(error: UnicodeDecodeError) -> InputError:
    line = error.object[: error.start].count(b"\n") + 1
    return InputError(
        f"the text is damaged or mixes encodings at line {line}; save the file again as UTF-8",
        f"в строке {line} текст повреждён или смешаны кодировки; сохраните файл заново в UTF-8",
    )
