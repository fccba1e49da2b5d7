"""The person's own controls, through the daemon on a simulated clock."""

from itertools import pairwise

import pytest

from appliance.effects import Request
from appliance.inputs.eyes import Look
from appliance.selection.dwell import Dwell
from appliance.store.adjustments import Adjustments, load_adjustments
from tests.modes.touch.test_daemon import touch, touch_rig
from tests.rigs import choose, speller, wait_for

CONTROLS = ("MENU", "CONTROLS")


def test_slower_lengthens_the_dwell_and_outlasts_a_restart(tmp_path):
    with touch_rig(tmp_path, "touch.dwell_s=1") as rig:
        touch(rig, *CONTROLS, "GO_SLOWER", "GO_SLOWER", "GO_SLOWER", "GO_FASTER")
        assert rig.status()["notices"] == ["Speed 3 of 8."]
    with touch_rig(tmp_path, "touch.dwell_s=1") as rig:
        assert rig.person.scene["timing"]["dwell_s"] == pytest.approx(1.25**2)


def test_softer_stops_while_it_can_be_heard_and_louder_comes_straight_back(tmp_path):
    with touch_rig(tmp_path, "sound.volume=60") as rig:
        loudspeaker = rig.daemon.ports.loudspeaker
        touch(rig, *CONTROLS, *["SAY_SOFTER"] * 6)
        assert loudspeaker.speech_volume == 30
        touch(rig, "SAY_LOUDER")
        assert (loudspeaker.speech_volume, loudspeaker.said[-1]) == (40, "Volume 40.")


def test_slower_lengthens_the_spellers_pause_and_never_its_flashes(calibrated):
    with speller(calibrated) as rig:
        cues = []
        show = rig.screen.cue
        rig.screen.cue = lambda cue: (cues.append((rig.now, cue)), show(cue))

        def pause_s():
            cues.clear()
            choose(rig, "A", "B")
            flashes = [(time, cue) for time, cue in cues if "period_ms" in cue]
            assert {cue["period_ms"] for _, cue in flashes} == {rig.settings.speller.flash_ms}
            return max(b - a for (a, _), (b, _) in pairwise(flashes))

        wait_for(rig, lambda: rig.status()["can_call"], 10)
        before = pause_s()
        rig.daemon.carry_out([Request.SLOWER] * 4)
        longer = (1.25**4 - 1) * rig.settings.speller.pause_s
        assert pause_s() - before == pytest.approx(longer, abs=0.3)


@pytest.mark.parametrize(("stretch", "needed_s"), [(1, 1), (2, 2), (0.1, 0.4)])
def test_a_stretched_dwell_takes_so_much_longer_and_outlasts_a_glance(stretch, needed_s):
    dwell, look = Dwell(1.0), Look("A", 1.0, 0j)
    dwell.stretch = stretch
    assert not dwell.update(1 + needed_s - 0.01, look, True)
    assert dwell.update(1 + needed_s + 0.01, look, True)


@pytest.mark.parametrize("text", ["", "[]", '{"speed": 99, "level": 0}', '{"speed": NaN}'])
def test_a_damaged_file_leaves_the_config_as_it_is(tmp_path, text):
    (tmp_path / "adjustments.json").write_text(text)
    assert load_adjustments(tmp_path) == Adjustments()
