"""Loads the settings from a config file and `--set` overrides."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

import tomli
from pydantic import ValidationError

from appliance.config.case import in_our_case
from appliance.config.explain import explain, location, without_tokens
from appliance.config.settings import Settings
from appliance.config.text import MAX_TOML_BYTES, line_of, parse_toml, read_text
from appliance.errors import ApplianceError

INSTALLED_CONFIG = Path("/etc/bci-appliance/config.toml")
INSTALLED_STATE = Path("/var/lib/bci-appliance")


def load_settings(path: Path | None = None, overrides: Iterable[str] = ()) -> Settings:
    """Read `path`, if given, then apply each `KEY=VALUE` in turn. No error quotes a token."""
    return settings_in(read_text(path, MAX_TOML_BYTES) if path else "", path, overrides)


def settings_in(text: str, path: Path | None, overrides: Iterable[str] = ()) -> Settings:
    """What `load_settings` would give if the file held `text`."""
    try:
        return _load(text, path, overrides)
    except ApplianceError as error:
        raise ApplianceError(without_tokens(str(error))) from None


def _load(text: str, path: Path | None, overrides: Iterable[str]) -> Settings:
    table = in_our_case(Settings, parse_toml(text, path)[0]) if path else {}
    overridden = [_override(table, assignment) for assignment in overrides]
    try:
        return Settings.model_validate(in_our_case(Settings, table))
    except ValidationError as error:
        lines = []
        for problem in error.errors():
            key = location(Settings, problem)
            where = "--set"
            if path and not any(f"{k}.".startswith(f"{key}.") for k in overridden):
                line = line_of(path, key, text)
                where = f"{path}, line {line}" if line else str(path)
            lines.append(f"{where}: {explain(Settings, problem)}")
        raise ApplianceError("\n".join(lines)) from None


def _override(table: dict[str, Any], assignment: str) -> str:
    key, equals, text = (part.strip() for part in assignment.partition("="))
    if not equals or not key:
        raise ApplianceError(f'--set: wanted KEY=VALUE, got "{assignment}".')
    *parents, name = key.split(".")
    for parent in parents:
        table = table.setdefault(parent, {})
        if not isinstance(table, dict):
            raise ApplianceError(f'--set: "{parent}" is not a table, so "{key}" cannot be set.')
    try:
        table[name] = tomli.loads(f"value = {text}")["value"]
    except tomli.TOMLDecodeError:
        table[name] = text
    return key
