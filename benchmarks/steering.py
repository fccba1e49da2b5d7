"""The training game, played by simulated people whose rhythms drift: adaptation against none.

python -m benchmarks steering
"""

import argparse

import numpy as np

from appliance.config import load_settings
from appliance.evaluate.calibrate import calibrate
from appliance.inputs.motor.guide import plan
from appliance.simulate.switch import OVERRIDES, switch_person
from appliance.store.modes import open_mode
from benchmarks.harness import size
from tests.motor_recordings import RAIL_UV, record, steer

GAMES = size(3, 1)
METHODS = size(["tangent", "tsui", "buttfield", "yilmaz"], ["tangent"])
DRIFT_S = 120
# One hand's rhythms fade, which looks like its task; the other's grow, which hides its task.
DRIFTED_GAINS = (0.9, 1.0, 1.2)


def play(method, adapt, seed, n_games=GAMES):
    settings = load_settings(
        None, [*OVERRIDES, f"switch.method={method}", f"switch.adapt={str(adapt).lower()}"]
    )
    mode, person = open_mode("switch", settings), switch_person(settings, seed)
    profile = calibrate(mode, [record(person, plan(settings.switch.tasks, 12))], RAIL_UV)

    def drift(now):
        person.gains = 1 + (np.array(DRIFTED_GAINS) - 1) * min(1, now / DRIFT_S)

    return steer(person, mode, profile, n_games, drift)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--people", type=int, default=size(3, 1))
    parser.add_argument("methods", nargs="*", default=METHODS)
    args = parser.parse_args()
    print("| Method | Adapts | Right turns | Targets reached | Right turns a minute |")
    print("|---|---|---|---|---|")
    for method in args.methods:
        for adapt in (False, True):
            games = [game for seed in range(args.people) for game in play(method, adapt, seed)]
            right, wrong, reached, seconds = (
                sum(getattr(game, name) for game in games)
                for name in ("right", "wrong", "reached", "played_s")
            )
            share, targets = right / max(1, right + wrong), f"{reached} of {3 * len(games)}"
            cells = [method, "yes" if adapt else "no", f"{share:.0%}", targets]
            print("|", " | ".join([*cells, f"{60 * right / seconds:.1f}"]), "|", flush=True)


if __name__ == "__main__":
    main()
