"""The report's answers: how right and how fast, is it getting worse, and what to try."""

import math
import statistics
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from appliance.i18n import _
from appliance.store.journal import Day

RECENT_DAYS = 7
FAULTS = ("amplifier", "signal", "no-page", "hidden-page", "stalled-page", "output", "tracker")
_LEAST_SELECTIONS = 50
_SLOWER = 0.15
_MORE_DELETED, _STANDARD_ERRORS = 0.03, 2.0
_MANY_DELETED, _FEW_DELETED = 0.15, 0.03
_TROUBLE_SHARE, _LEAST_TROUBLE_S = 0.05, 60.0


@dataclass(frozen=True)
class Finding:
    question: str
    answers: list[str]


@dataclass(frozen=True)
class _Period:
    """Some days, summed."""

    total: Day

    @classmethod
    def of(cls, days: Iterable[Day]) -> "_Period":
        total = Day()
        for day in days:
            total.add(Day(day.seconds, day.counts, day.trouble_s))
        return cls(total)

    @property
    def selections(self) -> float:
        return self.total.counts["selections"]

    @property
    def deleted(self) -> float:
        return self.total.counts["deletions"] / max(self.selections, 1)

    @property
    def per_min(self) -> float:
        return 60 * self.total.counts["in bouts"] / max(self.total.seconds["typing"], 1)

    @property
    def running_s(self) -> float:
        return sum(s for hold, s in self.total.seconds.items() if hold != "typing")


def findings(days: Mapping[str, Day]) -> list[Finding]:
    """`days` are oldest first. The last seven with a selection are held against those before."""
    used = [day for day in days.values() if day.counts["selections"]] or list(days.values())
    recent, earlier = _Period.of(used[-RECENT_DAYS:]), _Period.of(used[:-RECENT_DAYS])
    is_worse, trend = _trend(earlier, recent)
    electrode, contact = _contact(recent)
    return [
        Finding(_("How right, and how fast?"), _performance(recent, len(used[-RECENT_DAYS:]))),
        Finding(_("Is it getting worse?"), trend),
        Finding(_("Which electrode is the trouble?"), [contact]),
        Finding(_("What to try"), _advice(recent, is_worse, electrode)),
    ]


def _performance(recent: _Period, n_days: int) -> list[str]:
    if not recent.selections:
        return [_("The person has not selected anything yet.")]
    answers = [
        _("Selections: {n}. Days of use: {days}.", n=round(recent.selections), days=n_days),
        _(
            "{percent}% of selections were Delete. The box cannot know what was meant, so this "
            "stands for its errors. Those that were left standing are not counted.",
            percent=round(100 * recent.deleted),
        ),
    ]
    if recent.per_min:
        letters = max(recent.total.counts["letters"], 0) / recent.selections
        speeds = {"n": f"{recent.per_min:.1f}", "letters": f"{recent.per_min * letters:.1f}"}
        answers.append(_("While typing: {n} selections and {letters} letters a minute.", **speeds))
    return answers


def _trend(earlier: _Period, recent: _Period) -> tuple[bool, list[str]]:
    if min(earlier.selections, recent.selections) < _LEAST_SELECTIONS:
        return False, [_("It is too early to tell. That takes more than a week of use.")]
    variance = sum(p.deleted * (1 - p.deleted) / p.selections for p in (earlier, recent))
    least_rise = max(_MORE_DELETED, _STANDARD_ERRORS * math.sqrt(variance))
    is_slower = recent.per_min < (1 - _SLOWER) * earlier.per_min
    is_worse = is_slower or recent.deleted - earlier.deleted > least_rise
    figures = _(
        "Selections a minute went from {speed_before} to {speed}, and deletions from "
        "{deleted_before}% to {deleted}%.",
        speed_before=f"{earlier.per_min:.1f}",
        speed=f"{recent.per_min:.1f}",
        deleted_before=round(100 * earlier.deleted),
        deleted=round(100 * recent.deleted),
    )
    verdict = _("Yes, it is worse than before.") if is_worse else _("No, it is not clearly worse.")
    return is_worse, [verdict, figures]


def _contact(recent: _Period) -> tuple[str | None, str]:
    """The one electrode that fails more than the rest, "" if they all do, or None; and in words."""
    total = recent.total
    seen = {
        name.partition(" ")[2] for name in total.counts if name.startswith(("evoked ", "rest "))
    }
    trouble_s = dict.fromkeys(seen, 0.0) | total.trouble_s
    worn_s = max(recent.running_s - total.seconds["amplifier"] - total.seconds["off-duty"], 1)
    least_s = max(_LEAST_TROUBLE_S, _TROUBLE_SHARE * worn_s)
    if trouble_s:
        worst = max(trouble_s, key=trouble_s.__getitem__)
        usual_s = statistics.median([s for e, s in trouble_s.items() if e != worst] or [0])
        if (more_s := trouble_s[worst] - usual_s) > least_s:
            values = {"electrode": worst, "percent": min(100, round(100 * more_s / worn_s))}
            return worst, _(
                "{electrode}. It alone had no contact for {percent}% of the time.", **values
            )
    if total.seconds["signal"] > least_s:
        return "", _("No single one: they lose contact all together.")
    return None, _("None stands out.")


def _advice(recent: _Period, is_worse: bool, electrode: str | None) -> list[str]:
    seconds, is_enough = recent.total.seconds, recent.selections >= _LEAST_SELECTIONS
    least_s = max(_LEAST_TROUBLE_S, _TROUBLE_SHARE * recent.running_s)
    screen_s = sum(seconds[fault] for fault in FAULTS if fault.endswith("page"))
    has_errors = is_enough and recent.deleted > _MANY_DELETED
    advice = [
        (
            electrode,
            _(
                "Put fresh gel under {electrode}. If that fails, change its lead.",
                electrode=electrode,
            ),
        ),
        (electrode == "", _("Check the reference and ground electrodes, and the fit of the cap.")),
        (seconds["amplifier"] > least_s, _("The amplifier was often off. Charge it each night.")),
        (screen_s > least_s, _("The screen was often away. Keep the tablet awake and charging.")),
        (is_worse or has_errors, _("Calibrate again, when the person is rested.")),
        (has_errors, _("Choose a slower speed, so that there is time to find the next cell.")),
        (
            is_worse,
            _(
                "Ask about sleep, sight and medicines. If abilities have changed, "
                "run the set-up again."
            ),
        ),
        (
            is_enough and not is_worse and recent.deleted < _FEW_DELETED,
            _("There are few errors, so the person could try a faster speed."),
        ),
    ]
    return [text for applies, text in advice if applies] or [_("Nothing needs changing.")]
