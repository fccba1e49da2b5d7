"""A daily journal of counts and averages. It never stores what was typed."""

import json
import os
from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path

import numpy as np

from appliance.arrays import Vector
from appliance.store.atomic import write_atomically

FORMAT = 1
KEEP_DAYS = 730

Totals = defaultdict[str, float]
_TOTALS = ("seconds", "counts", "trouble_s")


def _totals() -> Totals:
    return defaultdict(float)


@dataclass
class Day:
    seconds: Totals = field(default_factory=_totals)
    """Time by the gate's first hold, or `ready`; and `typing`, within that."""
    counts: Totals = field(default_factory=_totals)
    """Counts of selections, those soon after another, letters, deletions, calls, calibrations."""
    trouble_s: Totals = field(default_factory=_totals)
    """The time without usable contact, by electrode."""
    curves: dict[str, Vector] = field(default_factory=dict)
    """Summed curves, named `KIND ELECTRODE`. Each one's count is in `counts`, by that name."""

    def add(self, other: "Day") -> None:
        for name in _TOTALS:
            for key, value in getattr(other, name).items():
                getattr(self, name)[key] += value
        for name, curve in other.curves.items():
            self.curves[name] = self.curves.get(name, 0) + curve

    def averages(self, kind: str) -> dict[str, Vector]:
        """The mean curve of this kind, by electrode."""
        names = (name for name in self.curves if name.startswith(f"{kind} ") and self.counts[name])
        return {name.partition(" ")[2]: self.curves[name] / self.counts[name] for name in names}


def add_to_journal(state: Path, more: Day, today: date | None = None) -> None:
    path = state / "journal" / f"{today or date.today()}.json"
    day = read_day(path) or Day()
    day.add(more)
    curves = {name: curve.round(3).tolist() for name, curve in day.curves.items()}
    write_atomically(path, json.dumps({"format": FORMAT, **vars(day), "curves": curves}).encode())
    _prune(path)


def read_journal(state: Path) -> dict[str, Day]:
    """The journal's days by date, oldest first. A day that cannot be read is left out."""
    days = {path.stem: read_day(path) for path in sorted((state / "journal").glob("*.json"))}
    return {name: day for name, day in days.items() if day}


def _prune(newest: Path) -> None:
    """Delete the days written longest ago. File times are kept rising, whatever the clock does."""
    others = sorted((p.lstat().st_mtime, p) for p in newest.parent.glob("*.json") if p != newest)
    if others and newest.stat().st_mtime <= (latest_s := others[-1][0]):
        os.utime(newest, (latest_s + 1, latest_s + 1))
    for _, old in others[: 1 - KEEP_DAYS]:
        old.unlink()


def read_day(path: Path) -> Day | None:
    """None if it cannot be read."""
    try:
        saved = json.loads(path.read_bytes())
        day = Day(curves={name: np.array(curve, float) for name, curve in saved["curves"].items()})
        for name in _TOTALS:
            getattr(day, name).update({key: float(value) for key, value in saved[name].items()})
    except (OSError, ValueError, KeyError, TypeError, AttributeError, RecursionError):
        return None
    return day
