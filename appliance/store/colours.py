"""Reads a colour as CSS writes it."""

import re

_RGB = re.compile(r"rgba?\(([\d.%,/\s]+)\)")
_NUMBER = re.compile(r"(\d*\.?\d+)(%?)")
_GREY_SPREAD = 24  # of 255, between the strongest channel and the weakest


def parse_colour(written: object) -> str:
    """The colour as #rrggbb, as it looks on white. It is "" if unreadable or wholly transparent."""
    text = written.strip().lower() if isinstance(written, str) and len(written) < 64 else ""
    if re.fullmatch(r"#[0-9a-f]{6}", text):
        return text
    *channels, alpha = _channels(text) or (0, 0, 0, 0)
    on_white = (round(255 + alpha / 255 * (channel - 255)) for channel in channels)
    return f"#{bytes(on_white).hex()}" if alpha else ""


def rgb(colour: str) -> tuple[int, ...]:
    return tuple(bytes.fromhex(colour.removeprefix("#")))


def is_grey(colour: str) -> bool:
    """Whether a #rrggbb is white, black or between. So is ""."""
    return not colour or max(rgb(colour)) - min(rgb(colour)) < _GREY_SPREAD


def _channels(text: str) -> list[float] | None:
    """Red, green, blue and alpha, each from 0 to 255."""
    if match := _RGB.fullmatch(text):
        # Pillow takes no fractions, and alpha from 0 to 255 where CSS has 0 to 1.
        numbers = _NUMBER.findall(match[1])
        values = [
            min(255, float(number) * (2.55 if percent else scale))
            for (number, percent), scale in zip(numbers, (1, 1, 1, 255), strict=False)
        ]
        return [*values, 255][:4] if len(numbers) in (3, 4) else None
    from PIL import ImageColor

    try:
        return [min(255, channel) for channel in (*ImageColor.getrgb(text), 255)[:4]]
    except ValueError:
        return None
