import numpy as np

from appliance.dsp.sightings import Sighting
from appliance.modes.gate import Hold
from appliance.service.stage import fast_stage, stage_settings
from appliance.service.watch import AttentionWatch
from appliance.simulate.speller import Typist, typing


def test_speller_waits_while_the_person_looks_away_and_outlives_its_tracker(calibrated):
    settings = stage_settings(calibrated, ["tracker={kind='gazepoint', port='emulated'}"])
    typist, place = Typist(settings), (1.5, 0.5)
    typist.gaze = lambda _: place
    with fast_stage(calibrated, settings, typist, tick_s=0.06) as stage:
        stage.wait(1)
        typist.text = "JO"
        stage.wait(15)
        assert stage.holds == {Hold.AWAY}
        assert stage.typed == ""
        place = (0.5, 0.5)
        stage.play(typing(stage, typist, "J"))
        place, stage.daemon.ports.tracker.plugged = (1.5, 0.5), False
        stage.play(typing(stage, typist, "JO"))
        assert stage.typed == "JO"
        assert "unplugged" in stage.status()["advice"][0]


def test_tracker_that_never_finds_the_eyes_again_cannot_silence_the_speller():
    class Knocked:
        fault = ""

        def read(self, now):
            return [Sighting(now, (3, 3) if now < 10 else None)]

    watch, holds = AttentionWatch(Knocked(), screen_map=None), []
    for now in (9, 9.3, 10, 60, 140):
        watch.signals(now, np.array([now]))
        holds.append(watch.hold)
    assert holds == [None, None, None, Hold.AWAY, None]
    assert "goes on without it" in watch.advice
