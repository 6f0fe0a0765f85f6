"""The pictures of a print job, as files in its folder."""

import base64
import hashlib
import io
from pathlib import Path
from xml.etree import ElementTree

from defusedxml import ElementTree as SafeTree
from PIL import Image, ImageOps

from app.printing.tree import Node, node, plain

_MAX_PIXELS = 25_000_000
_MAX_SIDE = 1600
_SVG = "http://www.w3.org/2000/svg"
ElementTree.register_namespace("xlink", "http://www.w3.org/1999/xlink")


class Pictures:
    def __init__(self, folder: Path) -> None:
        self._folder = folder

    def svg(self, svg: str, description: str) -> Node:
        return self._picture(svg.encode(), description, is_svg=True)

    def at_address(self, address: str, description: str) -> Node:
        head, _, encoded = address.partition(",")
        return self._picture(base64.b64decode(encoded), description, is_svg="svg" in head)

    def _picture(self, content: bytes, description: str, is_svg: bool) -> Node:
        """One that cannot be read is printed as a frame with its description."""
        path = self._folder / f"{hashlib.sha256(content).hexdigest()[:24]}.picture"
        try:
            if not path.exists():
                path.write_bytes(_self_contained(content) if is_svg else _bitmap(content))
        except (OSError, ValueError, SyntaxError, LookupError, Image.DecompressionBombError):
            return node("missing", plain(description))
        return node("picture", file=path.name)


def _self_contained(svg: bytes) -> bytes:
    """As in a browser's <img>, a drawing loads no other file."""
    root = SafeTree.fromstring(svg)
    # The bundled font stands in for any that the author named.
    root.set("font-family", "Libertinus Serif")
    for element in root.iter():
        for name, value in list(element.attrib.items()):
            if name.endswith("href") and not value.startswith(("#", "data:image/")):
                del element.attrib[name]
        element.tag = element.tag.removeprefix(f"{{{_SVG}}}")
    root.set("xmlns", _SVG)
    return ElementTree.tostring(root, encoding="utf-8")


def _bitmap(content: bytes) -> bytes:
    with Image.open(io.BytesIO(content)) as image:
        if image.width * image.height > _MAX_PIXELS:
            raise ValueError("too many pixels")
        is_photo = image.format == "JPEG"
        image.thumbnail((_MAX_SIDE, _MAX_SIDE))
        upright = ImageOps.exif_transpose(image).convert("RGB" if is_photo else "RGBA")
    saved = io.BytesIO()
    upright.save(saved, "JPEG" if is_photo else "PNG", quality=90)
    return saved.getvalue()
