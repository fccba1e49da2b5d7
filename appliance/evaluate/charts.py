"""Small line charts as inline SVG, so that a report needs no plotting library and no other file."""

from collections.abc import Sequence
from html import escape

import numpy as np

from appliance.arrays import Vector

_WIDTH, _HEIGHT, _LEFT, _TOP, _BOTTOM = 240, 150, 34, 22, 20


def shade(i: int, n: int) -> str:
    """From pale for the first of `n` days to dark for the last."""
    return f"hsl(212 70% {22 + 54 * (n - 1 - i) / max(1, n - 1):.0f}%)"


def chart(
    title: str, x: Vector, unit: str, lines: Sequence[tuple[str, Vector]], limit: float
) -> str:
    """`lines` are colours and values. The vertical axis runs from -limit to limit."""
    right, bottom = _WIDTH - 22, _HEIGHT - _BOTTOM
    across = np.interp(x, (x[0], x[-1]), (_LEFT, right))
    parts = [f'<text x="{_LEFT}" y="13" class="title">{escape(title)}</text>']
    for value in (-limit, 0, limit):
        y = np.interp(value, (-limit, limit), (bottom, _TOP))
        parts.append(f'<path d="M{_LEFT} {y:.1f}H{right}" class="rule"/>')
        parts.append(f'<text x="{_LEFT - 4}" y="{y + 3:.1f}" text-anchor="end">{value:g}</text>')
    for i in (0, len(x) // 2, -1):
        label = f"{x[i]:.0f} {unit}"
        parts.append(
            f'<text x="{across[i]:.0f}" y="{_HEIGHT - 5}" text-anchor="middle">{label}</text>'
        )
    for colour, values in lines:
        heights = np.interp(values, (-limit, limit), (bottom, _TOP))
        points = " ".join(f"{a:.1f},{b:.1f}" for a, b in zip(across, heights, strict=True))
        parts.append(f'<polyline points="{points}" stroke="{colour}"/>')
    attributes = f'viewBox="0 0 {_WIDTH} {_HEIGHT}" role="img" aria-label="{escape(title)}"'
    return f"<svg {attributes}>{''.join(parts)}</svg>"
