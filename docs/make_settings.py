"""Prints docs/settings.md from the declarations: python docs/make_settings.py > docs/settings.md"""

from typing import Literal, get_args, get_origin

from pydantic_core import to_jsonable_python

from appliance.config import Settings
from appliance.config.explain import tables
from appliance.config.render import help_of, toml_value

INTRODUCTION = """# Settings

The config is a TOML file, `/etc/bci-appliance/config.toml` on an installed box. `bci config check
FILE` prints what a file comes to, or the line at fault; `bci restart` applies it. Any command takes
`--set KEY=VALUE`.

Letter case in names and choices does not matter. A byte-order mark, UTF-16 with one, any line ends,
curly quotes and a decimal comma are understood. A legacy code page cannot be told from its bytes,
so it is refused with the line. If an edit is bad, the daemon runs on the last good settings and
says so."""


def choices(annotation):
    if get_origin(annotation) is Literal:
        return [str(choice) for choice in get_args(annotation)]
    return [choice for argument in get_args(annotation) for choice in choices(argument)]


def allowed(field):
    limits = {
        name: getattr(m, name) for m in field.metadata for name in ("ge", "le") if hasattr(m, name)
    }
    if len(limits) == 2:
        return "{ge} to {le}".format(**limits)
    if limits:
        return f"{limits['ge']} or more"
    words = choices(field.annotation)
    return ", ".join(words) if words[1:] else ""


def default(field):
    if field.is_required():
        return "needed"
    value = field.get_default(call_default_factory=True)
    return "none" if value is None else f"`{toml_value(to_jsonable_python(value))}`"


def cells(name, field):
    return f"`{name}` | {default(field)} | {allowed(field)} | {help_of(field)}"


def lines(section, title, prefix):
    below = {name: list(tables(field.annotation)) for name, field in section.model_fields.items()}
    yield from ["", f"## {title}", "", " ".join(section.__doc__.split()), ""]
    yield from ["| Setting | Default | Allowed | Meaning |", "|---|---|---|---|"]
    for name, field in section.model_fields.items():
        if not below[name]:
            yield f"| {cells(name, field)} |"
    for name, kinds in below.items():
        origin, path = get_origin(section.model_fields[name].annotation), prefix + name
        if kinds[1:]:
            yield from lines_of_kinds(kinds, path)
        elif kinds:
            header = f"`[{path}.NAME]`" if origin is dict else f"`[{path}]`"
            yield from lines(kinds[0], header, f"{path}.")


def lines_of_kinds(kinds, path):
    """One table for all, since they share most settings."""
    yield from ["", f"## `[[{path}]]`", "", f"Each has a [`kind`]({path}.md).", ""]
    yield from ["| Kinds | Setting | Default | Allowed | Meaning |", "|---|---|---|---|---|"]
    rows = {}
    for kind in kinds:
        fields = dict(kind.model_fields)
        (tag,) = choices(fields.pop("kind").annotation)
        for name, field in fields.items():
            rows.setdefault(cells(name, field), []).append(tag)
    yield from (f"| {', '.join(tags)} | {text} |" for text, tags in rows.items())


if __name__ == "__main__":
    print(INTRODUCTION, *lines(Settings, "At the top", ""), sep="\n")
