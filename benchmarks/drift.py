"""A simulated week in which the person and their cap drift, mostly idle.

    python -m benchmarks drift [N_PEOPLE]

Each day the response is later, its size wanders and the cap sits further off. Twice a day the
person types for four minutes, with drier gel the second time; the rest is idle, of which 12
minutes a day are simulated. A trial that ends with no selection counts as not right.
"""

import sys

import numpy as np

from appliance.simulate.story import calibration
from benchmarks.harness import heading, row, size, speller_rig

WAYS = {
    "Default, calibrated once": ([], False),
    "Calibrated every day": (["speller.learn=false"], True),
    "Calibrated once, static": (["speller.learn=false"], False),
}
LETTERS = list("ABCDEFGHIJKLMNOPQRSTUVWXYZ")
BOUT_S, IDLE_S, DAYS = size((240, 360, 7), (1, 1, 2))


def bout(rig, typist, rng):
    """Right selections and trials, on random letters. A board opened by mistake is left."""
    right = trials = 0
    end = rig.now + BOUT_S
    while rig.now < end:
        letter, made = rng.choice(LETTERS), len(typist.selections)
        typist.cell = letter if letter in typist.memory.board.names else "BACK"
        while not rig.daemon.ports.screen.view["scene"]["trial"]:
            rig.wait(0.05)
        trial = rig.daemon.ports.screen.view["scene"]["trial"]
        while rig.daemon.ports.screen.view["scene"]["trial"] == trial:
            rig.wait(0.05)
        right, trials = right + sum(a == b for a, b in typist.selections[made:]), trials + 1
    typist.cell = None
    return np.array([right, trials])


def week(overrides, daily, seed):
    rng, days = np.random.default_rng(seed), []
    sizes, heading_off = rng.uniform(0.8, 1.1, 7), rng.uniform(0, 2 * np.pi)
    with speller_rig(["speller.language=none", *overrides], seed) as (rig, typist):
        brain = typist.brain
        for day in range(DAYS):
            brain.strength, brain.background.contact_uv[:] = sizes[day], 2.5
            if day:
                brain.delay_s += 0.012
                brain.cap_shift = brain.cap_shift + 0.05 * np.array(
                    [np.cos(heading_off), np.sin(heading_off)]
                )
            if daily or not day:
                rig.play(calibration(rig))
            days.append(0)
            for contact_uv in (2.5, rng.uniform(2.5, 5, 8)):
                brain.background.contact_uv[:] = contact_uv
                rig.act("resume")
                rig.wait(0.5)
                days[-1] += bout(rig, typist, rng)
                rig.wait(IDLE_S)
    return np.array(days)


def main():
    n_people = int(sys.argv[1]) if len(sys.argv) > 1 else size(2, 1)
    heading("", *(f"Day {day}" for day in range(1, DAYS + 1)), "Week")
    for name, (overrides, daily) in list(WAYS.items())[: size(None, 1)]:
        days = sum(week(overrides, daily, seed) for seed in range(n_people))
        right, trials = days.sum(axis=0)
        row(name, *(f"{r / n:.0%}" for r, n in days), f"{right} of {trials} ({right / trials:.1%})")


if __name__ == "__main__":
    main()
