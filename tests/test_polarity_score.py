"""The scorer's transfer test, as if lender and borrower had amplifiers of opposite polarity."""

import json
import shlex
import subprocess
import sys

import edfio

from tests.live import BCI
from tests.needs import shared


def test_a_borrowed_profile_of_the_opposite_polarity_is_learned_nearly_as_well(tmp_path):
    for file in shared("data/akimpech").glob("*/*.edf"):
        copy = tmp_path / "akimpech" / file.parent.name / file.name
        copy.parent.mkdir(parents=True, exist_ok=True)
        recording = edfio.read_edf(file)
        for signal in recording.signals if file.name.startswith("use") else ():
            signal.update_data(-signal.data)
        recording.write(copy)
    command = [sys.executable, shared("tools/score.py"), "transfer", "--data", tmp_path]
    done = subprocess.run([*command, "--bci", shlex.join(BCI)], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    print(done.stdout)
    figures = json.loads(done.stdout.splitlines()[-1])
    assert figures["right_pct"] >= 88
    assert figures["wrong_pct"] <= 4
    assert figures["flashes"] <= 61
