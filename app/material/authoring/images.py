"""An uploaded picture, made small enough to travel inside a problem or a question."""

import io
import re

from PIL import Image, ImageOps

from app.material.authoring.form.sheet import Entry
from app.material.library import operations
from app.material.library.models import PROBLEM, Piece
from app.material.library.naming import free_name
from problems.decoding import decode_text
from problems.errors import InputError
from question_bank.images import MAX_IMAGES, REFERENCE, image_address

MAX_UPLOAD_MEGABYTES = 15
MAX_BYTES = 500_000
_MAX_PIXELS = 50_000_000
_LONGEST_SIDE = 1600
_SHOWN_WIDTH = 640
_SVG = re.compile(rb"(?:\xef\xbb\xbf)?\s*<")


def attach(piece: Piece, document: Entry, file_name: str, data: bytes) -> None:
    """A problem gets its figure, and a question one more picture at the end of its text."""
    if piece.kind == PROBLEM:
        was = document.get("figure")
        alt = was.get("alt") if isinstance(was, dict) else None
        name = operations.store_figure(piece.course, file_name, as_figure(data))
        document["figure"] = {"file": name, "alt": alt or document.get("title") or name}
        return
    if len({name for _, name in REFERENCE.findall(str(document))}) >= MAX_IMAGES:
        raise InputError(
            f"A question holds at most {MAX_IMAGES} images.", f"В вопросе не больше {MAX_IMAGES} рисунков."
        )
    name = free_name("image", piece.images)
    piece.images = piece.images | {name: _svg_address(data) if _SVG.match(data) else _raster(data)[0]}
    text = document.get("text", "")
    if isinstance(text, dict):
        document["text"] = {lang: f"{words}\n\n![]({name})" for lang, words in text.items()}
    else:
        document["text"] = f"{text}\n\n![]({name})".lstrip()


def as_figure(data: bytes) -> str:
    """A problem's figure is always SVG, so a photograph or a scan is wrapped in one."""
    if _SVG.match(data):
        _svg_address(data)
        return decode_text(data).replace("\0", "")
    address, (width, height) = _raster(data)
    scale = min(1, _SHOWN_WIDTH / width)
    size = f'width="{width * scale:.0f}" height="{max(height * scale, 1):.0f}"'
    return f'<svg xmlns="http://www.w3.org/2000/svg" {size}><image {size} href="{address}"/></svg>\n'


def _svg_address(data: bytes) -> str:
    if len(data) > MAX_BYTES:
        size = MAX_BYTES // 1000
        raise InputError(f"An SVG file may be up to {size} kB.", f"Файл SVG должен быть не больше {size} КБ.")
    return image_address(data)


def _raster(data: bytes) -> tuple[str, tuple[int, int]]:
    """Saving it afresh also drops the camera's notes, such as the place."""
    picture = _opened(data)
    side = _LONGEST_SIDE
    while True:
        picture.thumbnail((side, side))
        for kind in ("PNG", "JPEG"):
            picture.save(saved := io.BytesIO(), kind, quality=85)
            if saved.tell() <= MAX_BYTES:
                return image_address(saved.getvalue()), picture.size
        side = side * 3 // 4


def _opened(data: bytes) -> Image.Image:
    try:
        with Image.open(io.BytesIO(data), formats=("PNG", "JPEG", "GIF", "WEBP", "BMP")) as picture:
            if picture.width * picture.height > _MAX_PIXELS:
                raise ValueError
            picture.thumbnail((_LONGEST_SIDE, _LONGEST_SIDE))
            upright = ImageOps.exif_transpose(picture).convert("RGBA")
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        raise InputError(
            "This is not a picture that Stepmark reads. Use PNG, JPEG, GIF, WebP or SVG, of up to 50 megapixels.",
            "Не удалось прочитать рисунок. Нужен файл PNG, JPEG, GIF, WebP или SVG, не больше 50 мегапикселей.",
        ) from None
    flat = Image.new("RGB", upright.size, "white")
    flat.paste(upright, mask=upright)
    return flat
