"""One self-contained page for the therapist."""

import math
from collections.abc import Iterable, Mapping
from html import escape

import numpy as np

from appliance.adapt.p300.response import N_BINS
from appliance.adapt.p300.trials import BIN_S
from appliance.arrays import Vector
from appliance.evaluate.charts import chart, shade
from appliance.evaluate.findings import FAULTS, findings
from appliance.evaluate.usage import SPECTRUM_HZ
from appliance.i18n import _, language
from appliance.store.journal import Day

Curves = dict[str, Vector]

_LEAST_RESPONSES = 5
_MOST_LINES = 7
_STYLE = """
body { max-width: 62rem; margin: 2rem auto; padding: 0 1rem; color: #1c2430;
  font: 15px/1.45 system-ui, sans-serif }
.wide { overflow-x: auto } h2 { overflow-wrap: anywhere }
table { width: 100%; border-collapse: collapse }
th, td { padding: .35em .6em; border-bottom: 1px solid #d5dae1; text-align: right }
th { vertical-align: bottom } td:first-child { white-space: nowrap }
th:first-child, td:first-child { text-align: left }
p.note { color: #56606e } pre { white-space: pre-wrap }
.charts { display: grid; grid-template-columns: repeat(auto-fill, minmax(14rem, 1fr)) }
svg text { font-size: 9px; fill: #56606e } svg .title { font-size: 12px; fill: #1c2430 }
.rule { stroke: #d5dae1 } polyline { fill: none; stroke-width: 1.5 }
.key { margin-right: 1em; padding-left: .4em; border-left: 1.2em solid; white-space: nowrap }
"""


def report(days: Mapping[str, Day], texts: Mapping[str, str] | None = None) -> str:
    """What the person typed appears only if `texts` is given."""
    title = _("Use of the BCI")
    parts = [
        f'<!doctype html><html lang="{language()}"><meta charset="utf-8"><title>{title}</title>',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<style>{_STYLE}</style><h1>{title}</h1>",
        *(
            f"<h2>{escape(each.question)}</h2>"
            + "".join(f"<p>{escape(a)}</p>" for a in each.answers)
            for each in findings(days)
        ),
        _use(days),
        _responses(_("The response to a flash"), _evoked(days), "µV", is_evoked=True),
        _responses(_("The change in rhythms at a press"), _rhythms(days), "dB", is_evoked=False),
    ]
    if texts is not None:
        entries = (
            f"<h3>{escape(day)}</h3><pre>{escape(text)}</pre>" for day, text in texts.items()
        )
        nothing = _("No recording holds any text.")
        parts += [f"<h2>{_('What was typed')}</h2>", "".join(entries) or f"<p>{nothing}"]
    return "\n".join(parts) + "\n"


def _use(days: Mapping[str, Day]) -> str:
    head = [_("Day"), _("Ready"), _("Standby"), _("Out of order"), _("Selections")]
    head += [_("Selections a minute"), _("Letters"), _("Deleted"), _("Calls"), _("Calibrations")]
    head += [_("Electrode trouble")]
    note = _(
        "Speed is counted while selections follow one another. Out of order is time lost to the "
        "amplifier, the electrodes, the screen or the computer."
    )
    rows = (_use_row(name, day) for name, day in days.items())
    return f'<h2>{_("By day")}</h2>{_table(head, rows)}<p class="note">{note}</p>'


def _use_row(name: str, day: Day) -> list[str]:
    seconds, counts = day.seconds, day.counts
    worst = sorted(day.trouble_s.items(), key=lambda item: -item[1])
    return [
        name,
        _duration(seconds["ready"]),
        _duration(seconds["standby"]),
        _duration(sum(seconds[fault] for fault in FAULTS)),
        f"{counts['selections']:.0f}",
        f"{60 * counts['in bouts'] / seconds['typing']:.1f}" if seconds["typing"] else "–",
        f"{counts['letters']:.0f}" if counts["letters"] else "–",
        f"{counts['deletions'] / counts['selections']:.0%}" if counts["selections"] else "–",
        f"{counts['calls']:.0f}",
        f"{counts['calibrations']:.0f}",
        ", ".join(f"{electrode} {_duration(s)}" for electrode, s in worst[:3] if s >= 5) or "–",
    ]


def _duration(seconds: float) -> str:
    if seconds < 90:
        return f"{seconds:.0f}\xa0s"
    return f"{seconds / 60:.0f}\xa0min" if seconds < 5400 else f"{seconds / 3600:.1f}\xa0h"


def _enough(days: Mapping[str, Day]) -> dict[str, Day]:
    return {name: day for name, day in days.items() if day.counts["selections"] >= _LEAST_RESPONSES}


def _evoked(days: Mapping[str, Day]) -> dict[str, Curves]:
    return {
        name: curves for name, day in _enough(days).items() if (curves := day.averages("evoked"))
    }


def _rhythms(days: Mapping[str, Day]) -> dict[str, Curves]:
    changes = {}
    for name, day in _enough(days).items():
        pressing, rest = day.averages("pressing"), day.averages("rest")
        changes[name] = {e: curve - rest[e] for e, curve in pressing.items() if e in rest}
    return {name: curves for name, curves in changes.items() if curves}


def _responses(title: str, by_day: dict[str, Curves], unit: str, is_evoked: bool) -> str:
    if not by_day:
        return ""
    x = 1000 * BIN_S * (np.arange(N_BINS) + 0.5) if is_evoked else SPECTRUM_HZ.astype(float)
    picks = np.unique(np.linspace(0, len(by_day) - 1, _MOST_LINES).round().astype(int))
    shown = {list(by_day)[k]: shade(i, len(picks)) for i, k in enumerate(picks)}
    limit = math.ceil(max(abs(c).max() for name in shown for c in by_day[name].values())) or 1
    charts = (
        chart(
            electrode,
            x,
            "ms" if is_evoked else "Hz",
            [
                (colour, by_day[d][electrode])
                for d, colour in shown.items()
                if electrode in by_day[d]
            ],
            limit,
        )
        for electrode in dict.fromkeys(e for name in shown for e in by_day[name])
    )
    key = " ".join(
        f'<span class="key" style="border-color: {colour}">{escape(name)}</span>'
        for name, colour in shown.items()
    )
    what = (
        _("Flashes of the chosen cell less the others, in µV, averaged over each day.")
        if is_evoked
        else _("The last second less rest, in dB, averaged over each day.")
    )
    return (
        f'<h2>{title}</h2><p class="note">{what}</p>'
        f'<p>{key}</p><div class="charts">{"".join(charts)}</div>{_drift(by_day, unit)}'
    )


def _drift(by_day: dict[str, Curves], unit: str) -> str:
    first, rows = next(iter(by_day.values())), []
    for name, curves in by_day.items():
        both = [electrode for electrode in curves if electrode in first]
        then, now = (np.ravel([day[e] for e in both]) for day in (first, curves))
        norms = np.linalg.norm(then) * np.linalg.norm(now)
        size = np.sqrt(np.mean(np.square(list(curves.values()))))
        rows.append([name, f"{size:.2f} {unit}", f"{then @ now / norms:.2f}" if norms else "–"])
    note = _("Likeness is 1 for the same shape and 0 for none. A day of few selections scores low.")
    head = [_("Day"), _("Size (RMS)"), _("Likeness to the first day")]
    return f'<h3>{_("Drift")}</h3>{_table(head, rows)}<p class="note">{note}</p>'


def _table(head: list[str], rows: Iterable[list[str]]) -> str:
    def line(tag: str, cells: list[str]) -> str:
        return "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in cells) + "</tr>"

    body = line("th", head) + "".join(line("td", row) for row in rows)
    return f'<div class="wide" tabindex="0"><table>{body}</table></div>'
