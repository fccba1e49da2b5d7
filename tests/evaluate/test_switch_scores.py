"""The switch on real recordings, scored from the outside."""

import json
import shlex
import subprocess
import sys

import numpy as np
import pytest

from appliance.adapt.descent import Rates
from appliance.cli import main
from benchmarks import idiap
from tests.live import BCI
from tests.needs import shared


def scored(test):
    command = [sys.executable, shared("tools/score.py"), test, "--bci", shlex.join(BCI)]
    *people, total = subprocess.check_output(command, text=True).splitlines()
    return [dict(word.split("=") for word in row.split()[1:]) for row in people], json.loads(total)


def test_one_task_is_caught_with_few_false_presses():
    people, total = scored("switch")
    assert total["right_pct"] >= 70
    assert total["false_per_min"] <= 1.6
    assert total["delay_s"] <= 2.2
    assert max(float(person["false_per_min"]) for person in people) <= 3


def test_two_tasks_are_told_apart():
    _, total = scored("commands")
    assert total["right_pct"] >= 58
    assert total["wrong_pct"] <= 8
    assert total["false_per_min"] <= 1.3


def test_replay_sums_up_a_recording_as_the_scorer_counts_it(tmp_path, capsys, monkeypatch):
    monkeypatch.syspath_prepend(shared("tools"))
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    import score

    person, state = shared("data/commands/S004-imagined"), ["--state", str(tmp_path)]
    use = person / "use-1.edf"
    assert main(["calibrate", "--from", str(person / "calibration-1.edf"), *state]) == 0
    assert "of 10 tries" in capsys.readouterr().out
    main(["replay", str(use), "--json", *state])
    commands = [json.loads(line) for line in capsys.readouterr().out.splitlines()]
    count = score.count_tasks(*score.blind(use, tmp_path / "copy.edf"), commands, [])
    main(["replay", str(use), *state])
    summary = " ".join(capsys.readouterr().out.split())
    assert count["right"] > 0
    assert f"Right {count['right']} of 15" in summary
    assert f"Wrong {count['wrong']} of 15" in summary
    assert f"False presses {count['false']} in {count['idle_s'] / 60:.1f} idle" in summary


def test_learning_online_beats_the_static_classifier_on_the_idiap_data():
    (features, labels), (later, answers), *_ = idiap.sittings(shared("data/idiap/person-3.npz"))
    model = idiap.cluster_prototypes(features, labels, 2)
    static = idiap.static(model, later, answers)
    gains = [
        idiap.adapting(kind(model, Rates()), later, answers) - static
        for kind in idiap.LEARNERS.values()
    ]
    assert np.min(gains) > 15
    assert static == pytest.approx(50, abs=15)
