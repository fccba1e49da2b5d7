"""Reduces an SVG file to its drawing: no script, no link to elsewhere, and nothing that moves."""

import re
from xml.etree import ElementTree

from appliance.errors import ApplianceError
from appliance.i18n import _

MAX_SVG_BYTES = 1 << 20
_MAX_DRAWN = 20_000  # elements, with each that `use` repeats
_SVG = "{http://www.w3.org/2000/svg}"
_XLINK_HREF = "{http://www.w3.org/1999/xlink}href"
_ELEMENTS = re.compile(
    "svg|g|defs|symbol|use|switch|style|path|rect|circle|ellipse|line|polyline|polygon|text|tspan"
    "|image|linearGradient|radialGradient|stop|pattern|clipPath|mask|marker"
)
_OWN_TARGET = re.compile(r"#|data:image/(png|jpeg);")
# A picture that moved would draw the eye from the flashes. An escape could spell any of these.
_UNSAFE_STYLE = re.compile(r"""(?i)@import|keyframes|\\|url\((?!\s*["']?#)""")


def is_svg(data: bytes) -> bool:
    return data.removeprefix(b"\xef\xbb\xbf").lstrip().startswith(b"<")


def still_svg(data: bytes) -> bytes:
    too_large = ApplianceError(_("That drawing is too detailed. Save it as a PNG file."))
    if len(data) > MAX_SVG_BYTES:
        raise too_large
    try:
        # Expat reads no outside entity, and limits how far inner ones expand.
        root = ElementTree.fromstring(data.lstrip())
        if root.tag not in ("svg", f"{_SVG}svg"):
            raise ValueError(root.tag)
        _clean(root)
        root.set("xmlns", _SVG.strip("{}"))
        drawing = ElementTree.tostring(root, encoding="unicode").encode()
        if len(drawing) > MAX_SVG_BYTES or _n_drawn(root) > _MAX_DRAWN:
            raise too_large
    except (ElementTree.ParseError, ValueError, LookupError, RecursionError):
        cause = _("That is not a picture that the box can read. Use a JPEG, PNG or SVG file.")
        raise ApplianceError(cause) from None
    return drawing


def _clean(node: ElementTree.Element) -> None:
    node.tag = node.tag.removeprefix(_SVG)
    written = {"href" if key == _XLINK_HREF else key: value for key, value in node.items()}
    node.attrib = {key: value for key, value in written.items() if _is_safe(key, value)}
    if node.tag == "style" and (len(node) or _UNSAFE_STYLE.search(node.text or "")):
        node.clear()
    for child in node.iterfind(f"{_SVG}a"):
        child.tag = "g"
    node[:] = [child for child in node if _ELEMENTS.fullmatch(child.tag.removeprefix(_SVG))]
    for child in node:
        _clean(child)


def _is_safe(key: str, value: str) -> bool:
    if key == "href":
        return bool(_OWN_TARGET.match(value))
    return not (key.lower().startswith(("on", "{")) or _UNSAFE_STYLE.search(value))


def _n_drawn(root: ElementTree.Element) -> int:
    """Groups that use each other can make a tiny file freeze a browser."""
    by_id = {f"#{node.get('id')}": node for node in reversed(list(root.iter()))}
    counts: dict[ElementTree.Element, int] = {}

    def count(node: ElementTree.Element) -> int:
        if node not in counts:
            used = by_id.get(node.get("href", "")) if node.tag == "use" else None
            counts[node] = 1 + sum(map(count, node if used is None else [used]))
        return counts[node]

    return count(root)
