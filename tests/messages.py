"""The messages that the source marks for translation.

`python -m tests.messages` brings each catalogue into line with them. A new one is left empty.
"""

import ast
import json
import re

import polib

from appliance.screen.files import MESSAGE
from appliance.store.translations import FOLDER

LANGUAGES = ("de", "es", "fr", "tr")
_IN_SCRIPT = re.compile(r'(?<![\w.])_\(\s*("(?:[^"\\]|\\.)*")')


def marked():
    """Each message once, in the order of the files."""
    readers = {".py": _in_python, ".js": _in_script, ".html": _in_page}
    paths = sorted(path for path in FOLDER.parent.rglob("*") if path.suffix in readers)
    texts = (m for path in paths for m in readers[path.suffix](path.read_text(encoding="utf-8")))
    return list(dict.fromkeys(texts))


def _in_python(source):
    calls = (node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Call))
    for call in sorted(calls, key=lambda node: (node.lineno, node.col_offset)):
        if getattr(call.func, "id", "") in ("_", "N_") and isinstance(call.args[0], ast.Constant):
            yield call.args[0].value


def _in_script(source):
    return map(json.loads, _IN_SCRIPT.findall(source))


def _in_page(source):
    return (" ".join(text.split()) for text in MESSAGE.findall(source))


def update(code, more=()):
    path = FOLDER / f"{code}.po"
    old = {entry.msgid: entry.msgstr for entry in polib.pofile(str(path))} | dict(more)
    catalogue = polib.POFile(wrapwidth=0)
    catalogue.header = "These translations are model-written. No native speaker has checked them."
    catalogue.metadata = {"Language": code, "Content-Type": "text/plain; charset=UTF-8"}
    catalogue.extend(polib.POEntry(msgid=text, msgstr=old.get(text, "")) for text in marked())
    catalogue.save(path)


if __name__ == "__main__":
    for language in LANGUAGES:
        update(language)
