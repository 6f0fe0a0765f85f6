"""From an uploaded picture to a small JPEG. It runs in a capped process of its own, so it imports little."""

import io

from PIL import Image, ImageOps

from problems.errors import InputError

LONGER_SIDE = 2000
# An ordinary JPEG is scaled down while it is decoded. A progressive one, a PNG and a WebP are held whole.
MAX_MEGAPIXELS = 250
MAX_WHOLE_MEGAPIXELS = 36


def not_a_picture() -> InputError:
    return InputError(
        "This file is not a whole JPEG, PNG or WebP picture.", "Нужен неповреждённый снимок JPEG, PNG или WebP."
    )


def looks_like_picture(upload: bytes) -> bool:
    """By its first bytes alone."""
    return upload.startswith((b"\xff\xd8\xff", b"\x89PNG")) or (upload.startswith(b"RIFF") and upload[8:12] == b"WEBP")


def as_jpeg(upload: bytes) -> bytes | None:
    """Encoded afresh, which drops its location data and anything hidden in it. None if it has too many pixels."""
    Image.MAX_IMAGE_PIXELS = None  # Pillow's own limit is below a phone's camera. Ours are above.
    try:
        with Image.open(io.BytesIO(upload), formats=("JPEG", "PNG", "WEBP")) as image:
            is_held_whole = image.format in ("PNG", "WEBP") or image.info.get("progressive")
            if image.width * image.height > (MAX_WHOLE_MEGAPIXELS if is_held_whole else MAX_MEGAPIXELS) * 10**6:
                return None
            picture = _shrunk(image)
    except (OSError, ValueError, SyntaxError):
        raise not_a_picture() from None
    encoded = io.BytesIO()
    picture.save(encoded, "JPEG", quality=80)
    return encoded.getvalue()


def _shrunk(image: Image.Image) -> Image.Image:
    image.draft("RGB", (LONGER_SIDE, LONGER_SIDE))
    if image.mode.startswith("I"):  # Converting 16-bit grey clips it at 255, which turns a page white.
        image = image.point(lambda level: level / 256).convert("L")
    image.thumbnail((LONGER_SIDE, LONGER_SIDE))
    ink = ImageOps.exif_transpose(image).convert("RGBA")
    # A drawing from a tablet is dark ink on nothing.
    page = Image.new("RGB", ink.size, "white")
    page.paste(ink, mask=ink)
    return page
