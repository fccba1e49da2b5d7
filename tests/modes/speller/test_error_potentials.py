import numpy as np

from appliance.simulate.story import calibration
from tests.stages import speller, wait_for

HASTY = ("speller.error_potentials=true", "speller.confidence=0.8", "speller.language=none")


def test_most_letters_that_the_person_sees_are_wrong_are_neither_typed_nor_learned(tmp_path):
    with speller(tmp_path, *HASTY) as stage:
        stage.typist.brain.error_strength = 3
        stage.play(calibration(stage))
        assert "will be caught" in stage.status()["profile"]["verdict"]
        decoder, typed = stage.daemon.conductor.decoder, {"K": "", "Z": ""}
        for on_second_thoughts in "KZ" * 8:
            stage.typist.cell = "K"
            wait_for(stage, lambda: decoder.decision and decoder.decision.cell is None, 30)
            wait_for(stage, lambda: decoder.decision and decoder.decision.cell is not None, 60)
            decision, before = decoder.decision, stage.typed
            # The box is made to have been in doubt, and the person to have meant this.
            decision.vote.evidence = 5.0 * (np.arange(36) == decision.cell)
            stage.typist.meant = on_second_thoughts
            stage.wait(1.5)
            typed[on_second_thoughts] += stage.typed[len(before) :]
        assert len(typed["K"]) >= 7
        assert len(typed["Z"]) <= 3
        assert len(decoder.pupil.method.trials) == len(stage.typed)


def test_it_stays_off_for_someone_whose_calibration_shows_no_gain(tmp_path):
    with speller(tmp_path, *HASTY) as stage:
        stage.typist.brain.error_strength = 0
        stage.play(calibration(stage))
        assert "not used" in stage.status()["profile"]["verdict"]
        assert stage.daemon.conductor.decoder.detector is None
