"""The pictures on cells: made small and harmless, and stored under a hash of their contents."""

import hashlib
import io
import re
import warnings
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from appliance.errors import ApplianceError
from appliance.i18n import _
from appliance.store.atomic import write_atomically
from appliance.store.svg import is_svg, still_svg

MAX_PICTURE_BYTES = 20 << 20
MAX_PIXELS = 25_000_000  # as decoded: a JPEG is scaled down on the way
SIDE = 400  # pixels
STORED_NAME = re.compile(r"[0-9a-f]{20}\.(?:png|svg)")
_FORMATS = ("PNG", "JPEG", "GIF", "WEBP", "BMP", "ICO")


@dataclass(frozen=True)
class Picture:
    data: bytes
    ending: str

    @property
    def name(self) -> str:
        return f"{hashlib.sha256(self.data).hexdigest()[:20]}.{self.ending}"


def pictures_folder(state: Path) -> Path:
    return state / "pictures"


def convert_picture(data: bytes) -> Picture:
    """A still picture with no metadata, such as where a photo was taken. Slow for a large one."""
    if len(data) > MAX_PICTURE_BYTES:
        raise ApplianceError(_("A picture may have at most {n} MB.", n=MAX_PICTURE_BYTES >> 20))
    return Picture(still_svg(data), "svg") if is_svg(data) else Picture(_small_png(data), "png")


def save_pictures(state: Path, pictures: Mapping[str, bytes]) -> None:
    for name, data in pictures.items():
        path = pictures_folder(state) / name
        if path.exists():
            path.touch()  # so that it is not taken for one that is long out of use
        else:
            write_atomically(path, data)


def pixel_size(data: bytes) -> tuple[int, int]:
    """A stored picture's width and height. A drawing has the usual size."""
    from PIL import Image

    try:
        return Image.open(io.BytesIO(data), formats=_FORMATS).size
    except (OSError, Image.DecompressionBombError):
        return SIDE, SIDE


def _small_png(data: bytes) -> bytes:
    from PIL import Image, ImageOps

    too_large = _("A picture may have at most {n} million pixels.", n=MAX_PIXELS // 10**6)
    try:
        with warnings.catch_warnings(action="ignore"):
            source = Image.open(io.BytesIO(data), formats=_FORMATS)
            source.draft("RGB", (2 * SIDE, 2 * SIDE))
            if source.width * source.height > MAX_PIXELS:
                raise Image.DecompressionBombError
            image = ImageOps.exif_transpose(source)
            if image.mode.startswith("I"):  # 16 bits of grey, which Pillow would clip to white
                image = image.convert("I").point(lambda level: level * (1 / 256))
            image = image.convert("RGBA" if image.has_transparency_data else "RGB")
    except Image.DecompressionBombError:
        raise ApplianceError(too_large) from None
    except Exception:  # Pillow's decoders raise errors of many kinds on a damaged file.
        cause = _("That is not a picture that the box can read. Use a JPEG, PNG or SVG file.")
        raise ApplianceError(cause) from None
    image.thumbnail((SIDE, SIDE))
    image.info.clear()
    image.save(encoded := io.BytesIO(), "PNG")
    return encoded.getvalue()
