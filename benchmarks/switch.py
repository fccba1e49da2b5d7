"""Every method of the switch on the same recordings, and hits against false presses.

python -m benchmarks switch [--plot docs/switch-curve.svg] [--swapped]
"""

import argparse
import statistics
from functools import cache
from pathlib import Path

from appliance.config import load_settings
from appliance.evaluate.calibrate import calibrate
from appliance.evaluate.replay import Replay
from appliance.evaluate.summary import score_tasks
from appliance.inputs.motor.task_score import TaskScore
from appliance.store.modes import open_mode
from benchmarks.harness import RAIL_UV, heading, people, recordings, row, size

USUAL_RATE = load_settings(None, []).switch.false_per_min
RATES = (0.5, 1.2, USUAL_RATE, 5)
GROUPS = {
    "Imagining": ("switch", "imagined"),
    "Moving": ("switch", "moved"),
    "On later days": ("days", "day"),
}
# What the calibration is given, and what only the replay is.
VARIANTS = {
    "tangent": ((), ()),
    "tangent, adapt = false": ((), ("adapt=false",)),
    "tsui": (("method=tsui",), ()),
    "buttfield": (("method=buttfield",), ()),
    "yilmaz": (("method=yilmaz",), ()),
    "yilmaz, sliding": (("method=yilmaz",), ("training_set=sliding",)),
    "yilmaz, adapt = false": (("method=yilmaz",), ("adapt=false",)),
    "yilmaz, svm": (("method=yilmaz", "classifier=svm"), ()),
}
CURVES = ("tangent", "tsui", "buttfield", "yilmaz")


def mode(settings):
    return open_mode("switch", load_settings(None, [f"switch.{setting}" for setting in settings]))


@cache
def profile(person, kind, settings):
    return calibrate(mode(settings), recordings(person, kind), RAIL_UV)


@cache
def score(folder, variant, swapped, rate):
    """A score for each person."""
    fitting, playing = VARIANTS[variant]
    learn, test = ("use", "calibration") if swapped else ("calibration", "use")
    task_scores = []
    for person in people(folder):
        switch = mode([*fitting, *playing, f"false_per_min={rate}"])
        replay = Replay(switch, profile(person, learn, fitting), RAIL_UV)
        files = recordings(person, test)
        task_scores.append(sum((score_tasks(f, list(replay.play(f))) for f in files), TaskScore()))
    return task_scores


def by_group(swapped):
    heading("The default", "Right", "By person", "False a minute", "By person", "Delay")
    for name, (folder, word) in GROUPS.items():
        scores = zip(people(folder), score(folder, "tangent", swapped, USUAL_RATE), strict=True)
        if some := [each for person, each in scores if word in person.name]:
            total = sum(some, TaskScore())
            row(
                name,
                f"{total.right} of {total.tasks} ({total.right / total.tasks:.1%})",
                ", ".join(f"{each.right / each.tasks:.0%}" for each in some),
                f"{total.false_per_min:.1f}",
                ", ".join(f"{each.false_per_min:.1f}" for each in some),
                f"{statistics.median(total.delays_s):.1f} s",
            )


def by_method(variant, swapped):
    persons = score("switch", variant, swapped, USUAL_RATE)
    one, two = (
        sum(persons, TaskScore()),
        sum(score("commands", variant, swapped, USUAL_RATE), TaskScore()),
    )
    row(
        variant,
        f"{one.right / one.tasks:.1%}",
        f"{one.false_per_min:.1f} ({max(person.false_per_min for person in persons):.1f})",
        f"{statistics.median(one.delays_s):.1f} s",
        f"{two.right / two.tasks:.1%}",
        f"{two.wrong / two.tasks:.1%}",
        f"{two.false_per_min:.1f}",
    )


def plot(path, swapped):
    import matplotlib.pyplot as plt

    plt.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "", "font.family": "sans-serif"})
    figure, axes = plt.subplots(figsize=(6, 3.8), layout="constrained")
    for name, marker in zip(CURVES, "os^D", strict=True):
        totals = [sum(score("switch", name, swapped, rate), TaskScore()) for rate in RATES]
        points = [(total.false_per_min, 100 * total.right / total.tasks) for total in totals]
        print(name, *(f"{hits:.0f}% at {false:.1f};" for false, hits in points), flush=True)
        axes.plot(*zip(*points, strict=True), marker=marker, label=name)
    axes.set(xlabel="False presses a minute", ylabel="Tasks caught (%)", ylim=(0, 100))
    axes.set_xlim(left=0)
    axes.grid(alpha=0.3)
    axes.legend(loc="lower right")
    figure.savefig(path, metadata={"Date": None})


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--plot", type=Path, help="where to draw the curve")
    parser.add_argument("--swapped", action="store_true", help="calibrate on the use files")
    parser.add_argument("--only", choices=VARIANTS)
    args = parser.parse_args()
    by_group(args.swapped)
    heading("Method", "Right", "False a minute (worst)", "Delay", "Two: right", "wrong", "false")
    for variant in [args.only] if args.only else size(VARIANTS, ["tangent"]):
        by_method(variant, args.swapped)
    if args.plot:
        plot(args.plot, args.swapped)


if __name__ == "__main__":
    main()
