"""What a user says of another program's recording: where its signals were, what its codes mean."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache

from appliance import events
from appliance.errors import ApplianceError

SKIP = "-"
ATTENDED = "attended"
"""The meaning of a code that marks a flash as one of the target."""
BIGP3BCI = "bigp3bci"
_MOST_IN_RANGE = 1000
_NEED_WORDS = ("flash", "prompt", "target", "task", "board")

Rows = tuple[tuple[str, ...], ...]


@dataclass(frozen=True)
class Legend:
    electrodes: tuple[str, ...] = ()
    """Names, or pairs of LABEL=NAME."""
    unit: str = ""
    triggers: tuple[str, ...] = ()
    meanings: dict[str, list[str]] = field(default_factory=dict)
    """By the `key` of a code, the annotations that it stands for."""
    is_bigp3bci: bool = False
    board: Rows = ()
    targets: tuple[str, ...] = ()
    task_s: float | None = None


@lru_cache(maxsize=1024)
def key(code: str) -> str:
    """A code or a label without case and spaces, which programs pad in their own ways."""
    return "".join(c for c in code if c.isprintable() and c != " ").casefold()


def parse_cells(text: str) -> tuple[str, ...]:
    """Names with spaces between them, or else one cell a character."""
    return tuple(text.split() if " " in text else text)


def parse_board(text: str) -> Rows:
    rows = [row.strip() for row in text.split(",")]
    has_names = any(" " in row for row in rows)
    board = tuple(tuple(row.split() if has_names else row) for row in rows if row)
    cells = [cell for row in board for cell in row]
    if twice := [cell for cell in cells if cells.count(cell) > 1]:
        raise ApplianceError(f'--board has "{twice[0]}" twice.')
    return board


def parse_meanings(texts: Sequence[str], board: Rows) -> dict[str, list[str]]:
    """From lists of CODE=MEANING. A code that is given twice has both meanings."""
    meanings: dict[str, list[str]] = {}
    for code, meaning in (pair for text in texts for pair in _pairs(text)):
        codes = _expand(code)
        if (series := _series(meaning.lower(), board)) is None:
            pairs = [(each, _annotation(code, meaning)) for each in {code, *codes}]
        elif len(series) == len(codes):
            pairs = list(zip(codes, series, strict=True))
        else:
            raise ApplianceError(
                f"--events {code}={meaning}: that is {len(codes)} codes, "
                f"but --board has {len(series)} {meaning}."
            )
        for each, annotation in pairs:
            meanings.setdefault(key(each), []).append(annotation)
    return meanings


def _pairs(text: str) -> Iterator[tuple[str, str]]:
    """A code may hold commas and equals signs, so a pair ends at the comma after its meaning."""
    pending = ""
    for piece in text.strip().rstrip(",").split(","):
        code, equals, meaning = (pending + piece).rpartition("=")
        pending = "" if equals and code.strip() and meaning.strip() else f"{pending}{piece},"
        if not pending:
            yield code.strip(), meaning.strip()
        elif equals:
            break
    if pending:
        raise ApplianceError(
            f'--events takes CODE=MEANING, as in T0=rest,T1=left, and got "{pending[:-1]}".'
        )


def _expand(code: str) -> list[str]:
    """`S1-3` is S1, S2 and S3."""
    match = re.fullmatch(r"(.*?)(\d{1,9})-(\d{1,9})", code)
    if not match or not 0 < int(match[3]) - int(match[2]) < _MOST_IN_RANGE:
        return [code]
    numbers = range(int(match[2]), int(match[3]) + 1)
    return [f"{match[1]}{number:0{len(match[2])}}" for number in numbers]


def _series(meaning: str, board: Rows) -> list[str] | None:
    """The annotations of a meaning that takes one code for each row, column or cell."""
    cells = [cell for row in board for cell in row]
    columns = [[r[i] for r in board if i < len(r)] for i in range(max(map(len, board), default=0))]
    return {
        "rows": [" ".join(["flash", *row]) for row in board],
        "columns": [" ".join(["flash", *column]) for column in columns],
        "cells": [f"flash {cell}" for cell in cells],
        "targets": [f"target {cell}" for cell in cells],
    }.get(meaning)


def _annotation(code: str, meaning: str) -> str:
    first, *words = meaning.split()
    if first.lower() in _NEED_WORDS and not words:
        raise ApplianceError(
            f'--events {code}={meaning}: say which, as in "{code}={meaning} A". A code that only '
            f"tells that a flash held the target means `{ATTENDED}`."
        )
    if meaning.lower() in (SKIP, ATTENDED, "trial", "gap"):
        return meaning.lower()
    if not words:
        return f"task {'rest' if meaning.lower() == 'rest' else meaning}"
    if isinstance(events.parse(0, meaning), events.Unknown):
        raise ApplianceError(
            f'--events {code}={meaning}: a task is one word, such as "{"-".join([first, *words])}".'
        )
    return meaning
