"""Pictures travel inside their question as `data:` addresses, which pages show only through <img>."""

import base64
import re
from collections.abc import Mapping
from dataclasses import dataclass

from problems.errors import FormatError

MAX_IMAGES = 20
MAX_IMAGE_BYTES = 2_000_000
REFERENCE = re.compile(r"!\[([^\[\]\n]{0,500})\]\(([^()\n]{1,200})\)")

_SIGNATURES = {
    "image/png": re.compile(rb"\x89PNG\r\n\x1a\n"),
    "image/jpeg": re.compile(rb"\xff\xd8\xff"),
    "image/gif": re.compile(rb"GIF8[79]a"),
    "image/webp": re.compile(rb"RIFF.{4}WEBP", re.DOTALL),
    "image/svg+xml": re.compile(rb"(?:\xef\xbb\xbf)?\s*(?:<[?!].{0,2000}?)?<svg[\s>]", re.DOTALL),
}


@dataclass(frozen=True, slots=True)
class Picture:
    description: str
    address: str


def image_address(content: bytes) -> str:
    """The `data:` address of an image file. Its type is taken from its content, never from a name."""
    if len(content) > MAX_IMAGE_BYTES:
        size = MAX_IMAGE_BYTES // 1_000_000
        raise FormatError(f"the image is over {size} MB", f"изображение больше {size} МБ")
    for media_type, signature in _SIGNATURES.items():
        if signature.match(content):
            return f"data:{media_type};base64,{base64.b64encode(content).decode()}"
    raise FormatError("the image must be PNG, JPEG, GIF, WebP or SVG", "нужно изображение PNG, JPEG, GIF, WebP или SVG")


def read_image(value: object) -> str:
    head, _, encoded = value.partition(";base64,") if isinstance(value, str) else ("", "", "")
    try:
        content = base64.b64decode("".join(encoded.split()), validate=True)
    except ValueError:
        content = b""
    if not content or not re.fullmatch(r"data:[a-z/+.-]*", head):
        raise FormatError("must look like data:image/png;base64,…", "нужна запись вида data:image/png;base64,…")
    return image_address(content)


def split_images(text: str, images: Mapping[str, str]) -> list[str | Picture]:
    """A text as its runs of words and its pictures, in order."""
    parts: list[str | Picture] = []
    start = 0
    for match in REFERENCE.finditer(text):
        if match[2] in images:
            parts += [text[start : match.start()], Picture(match[1], images[match[2]])]
            start = match.end()
    return [part for part in (*parts, text[start:]) if part]
