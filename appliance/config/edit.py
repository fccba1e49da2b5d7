"""Changes settings in a config's text, and keeps its comments, its layout and its spelling."""

import copy
import re
from collections.abc import Mapping, MutableMapping
from typing import Any

import tomli

from appliance.config.case import in_our_case
from appliance.config.settings import Settings
from appliance.errors import ApplianceError
from appliance.i18n import _

Changes = Mapping[str, Any]
"""New values by dotted key, as plain data. None removes a key, which brings back its default.

A list of tables, such as `outputs`, is given whole.
"""
Table = MutableMapping[str, Any]

_REMOVED = "removed-by-this-edit"


def edited(text: str, changes: Changes) -> str:
    """Valid TOML `text` with the changes made. It is not checked against the settings' types."""
    for key, value in changes.items():
        text = _edited(text, key.split("."), value)
    return text


def table_in(text: str) -> dict[str, Any]:
    """What valid TOML sets, with keys and choices in the declared case."""
    table: dict[str, Any] = in_our_case(Settings, tomli.loads(text))
    return table


def _edited(text: str, path: list[str], value: Any) -> str:
    import tomlkit
    from tomlkit.exceptions import TOMLKitError

    before = table_in(text)
    wanted = _with(before, path, value)
    if wanted == before:
        return text
    try:
        document = tomlkit.parse(_below_its_default(text, path) if value is not None else text)
        _put(document, path, value)
        result = re.sub(rf"(?m)^.*# {_REMOVED}$\n?", "", document.as_string())
        # Whatever the layout, an edit must change this one setting and no other.
        if _pruned(table_in(result)) == _pruned(wanted):
            return result
    except (TOMLKitError, tomli.TOMLDecodeError):
        pass
    raise ApplianceError(
        _('The config is laid out so that "{key}" must be changed by hand.', key=".".join(path))
    )


def _with(table: dict[str, Any], path: list[str], value: Any) -> dict[str, Any]:
    """A copy of a plain table, with one value set or removed."""
    name, result = path[0], copy.copy(table)
    if path[1:]:
        inner = table.get(name)
        value = _with(inner if isinstance(inner, dict) else {}, path[1:], value)
    if value is None or (path[1:] and not value and name not in table):
        result.pop(name, None)
    else:
        result[name] = value
    return result


def _pruned(table: dict[str, Any]) -> dict[str, Any]:
    """A table less its empty tables, and less `outputs = []`, none of which sets anything."""
    inner = {k: _pruned(v) if isinstance(v, dict) else v for k, v in table.items()}
    return {k: v for k, v in inner.items() if v != {} and (k, v) != ("outputs", [])}


def _below_its_default(text: str, path: list[str]) -> str:
    """Give a key that is only shown as `#key = default` a line there, under its help."""
    before = table_in(text)
    for shown in re.finditer(rf"(?m)^#({re.escape(path[-1])} = (.*))$", text):
        trial = f"{text[: shown.end()]}\n{shown[1]}{text[shown.end() :]}"
        try:
            after = table_in(trial)
        except tomli.TOMLDecodeError:
            continue
        if _with(after, path, None) == before:
            return trial
    return text


def _put(table: Table, path: list[str], value: Any) -> None:
    import tomlkit
    from tomlkit import items

    name = path[0] if path[0] in table else next((k for k in table if k.lower() == path[0]), None)
    old = table[name] if name else None
    if path[1:]:
        if not isinstance(old, MutableMapping):
            is_inline = isinstance(table, items.InlineTable)
            table[name or path[0]] = tomlkit.inline_table() if is_inline else tomlkit.table()
        _put(table[name or path[0]], path[1:], value)
    elif isinstance(old, items.AoT):
        _put_entries(old, value or [])
    elif isinstance(old, items.Table) and isinstance(value, dict):
        _fill(old, value)
    elif isinstance(old, items.Table) and value is None and not old.is_super_table():
        _remove(old)
    elif value is not None and (name or value != [] or path != ["outputs"]):
        table[name or path[0]] = value
    elif name:
        del table[name]


def _fill(table: Table, values: Mapping[str, Any]) -> None:
    for name in [name for name in table if name.lower() not in values and name not in values]:
        del table[name]
    for name, value in values.items():
        _put(table, [name], value)


def _put_entries(entries: Any, wanted: list[dict[str, Any]]) -> None:
    """Entries that stay are left alone, so that the comments in them stay true."""
    old = list(entries)
    plain = in_our_case(Settings, {"outputs": entries.unwrap()})["outputs"]
    left = list(wanted)
    for index, entry in enumerate(old):
        if left and (left[0] == plain[index] or left[0] not in plain[index + 1 :]):
            if (values := left.pop(0)) != plain[index]:
                _fill(entry, values)
        else:
            _remove(entry)
    for values in left:
        entries.append(values)


def _remove(table: Any) -> None:
    """tomlkit counts the comments below a table as its own, and would delete them with it."""
    _fill(table, {})
    table.comment(_REMOVED)  # on its header, which is then cut from the text
