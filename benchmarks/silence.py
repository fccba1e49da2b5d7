"""Does the box stay silent, and can it still be woken?

python -m benchmarks silence [real] [idle] [idle_neural] [spells] [spells_neural] [standby]
"""

import sys
from dataclasses import replace

from appliance import events
from appliance.config import load_settings
from appliance.evaluate.calibrate import calibrate
from appliance.evaluate.replay import Replay
from appliance.simulate.story import calibration
from appliance.store.modes import open_mode
from benchmarks.harness import RAIL_UV, heading, people, recordings, row, size, speller_rig

HOUR_S = size(3600, 5)
IDLE_HOURS, STANDBY_HOURS, PEOPLE, SPELLS = size((12, 24, 5, 30), (1, 1, 1, 1))
NEURAL = ", with the neural language model"


def idle_parts(recording):
    """The recording with only those trials in which nobody was attending, one after another."""
    idle = {e.time: e.duration for e in recording.of_kind(events.Target) if e.words == ("none",)}
    kept = [e for e in recording.events if not isinstance(e, events.Trial) or e.time in idle]
    return replace(recording, events=tuple(kept)), sum(idle.values())


def real():
    """Each keypad person's profile, in standby, on all their idle trials and on strangers' EEG."""
    mode = open_mode("speller", load_settings(None, ["speller.language=none"]))
    strangers = recordings(people("elsewhere")[0].parent, "S")
    wakes = seconds = 0
    for person in people("keypad"):
        replay = Replay(mode, calibrate(mode, recordings(person, "calibration"), RAIL_UV), RAIL_UV)
        for recording, idle_s in map(idle_parts, recordings(person, "use") + strangers):
            wakes, seconds = (
                wakes + len(list(replay.play(recording, standby=True))),
                seconds + idle_s,
            )
    row("Real idle EEG in standby, any cell as the wake cell", f"{wakes} in {seconds / 3600:.1f} h")


def idle(hours=IDLE_HOURS, neural=False):
    """Standby is off, so the board flashes on, with the language prior and chosen flashes."""
    false = 0
    for seed in range(hours):
        with speller_rig(["speller.standby_after_s=0"], seed, neural=neural) as (rig, typist):
            rig.play(calibration(rig))
            rig.wait(HOUR_S)
            false += len(typist.selections)
    row(f"Simulated idle person, standby off{NEURAL * neural}", f"{false} selections in {hours} h")


def idle_neural():
    idle(neural=True)


def spells(people=PEOPLE, each=SPELLS, neural=False):
    """After a run of selections the box is readier to believe, for one trial."""
    strays = 0
    for seed in range(people):
        with speller_rig(["speller.standby_after_s=0"], seed, neural=neural) as (rig, typist):
            rig.play(calibration(rig))
            for _ in range(each):
                for letter in "HE_":
                    made = len(typist.selections)
                    typist.cell = letter if letter in typist.memory.board.names else "BACK"
                    rig.act("resume")
                    while len(typist.selections) == made:
                        rig.wait(0.05)
                typist.cell, made = None, len(typist.selections)
                rig.wait(size(45, 1))
                strays += len(typist.selections) > made
    title = f"Simulated spells of typing that end in a stray selection{NEURAL * neural}"
    row(title, f"{strays} of {people * each}")


def spells_neural():
    spells(neural=True)


def standby(hours=STANDBY_HOURS):
    with speller_rig(["speller.standby_after_s=1"]) as (rig, _):
        rig.play(calibration(rig))
        rig.wait(30)
        wakes = 0
        for _ in range(hours * HOUR_S):
            was_asleep = "standby" in rig.holds
            rig.wait(0.95)
            wakes += was_asleep and "standby" not in rig.holds
    row("Simulated idle person in standby", f"{wakes} wakes in {hours} h")


PARTS = (real, idle, idle_neural, spells, spells_neural, standby)

if __name__ == "__main__":
    heading("", "Result")
    for part in size(PARTS, (real, idle_neural, spells, standby)):
        if part.__name__ in sys.argv or len(sys.argv) == 1:
            part()
