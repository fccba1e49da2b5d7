"""What the benchmarks share: the recordings, a scratch rig, and tables."""

import contextlib
import os
import tempfile
from functools import cache
from pathlib import Path

from appliance.config.amplifier import AmplifierSettings
from appliance.evaluate.replay import open_stream, run_core
from appliance.inputs.p300.calibration import P300Calibration
from appliance.rig import rig_settings, simulated_clock_rig
from appliance.simulate.speller import Typist
from appliance.store import language_model, voices
from appliance.store.profiles import Profiles
from appliance.store.recording import read_recording

DATA = Path(os.environ.get("BCI_DATA", Path(__file__).parents[2] / "shared" / "data"))
MODELS = Path(os.environ.get("BCI_MODELS", Path.home() / ".cache/bci-appliance/state"))
TINY = bool(os.environ.get("BCI_TINY"))
RAIL_UV = AmplifierSettings().rail_uv
FOOTPRINT = ("Memory, MB", "Threads", "Descriptors", "Disk, MB")


def data(name):
    if not (DATA / name).exists():
        raise SystemExit(f"{name} is not in {DATA}. Name the folder of the recordings in BCI_DATA.")
    return DATA / name


def size(full, tiny):
    """The second only under --tiny."""
    return tiny if TINY else full


def people(*folders):
    return [each for name in folders for each in sorted(data(name).iterdir())[: size(None, 1)]]


@cache
def recordings(person, kind):
    return [read_recording(path) for path in sorted(person.glob(f"{kind}*"))[: size(None, 1)]]


def labelled_trials(some_recordings):
    gathered = P300Calibration(rig_settings(Path()).speller)
    for recording in some_recordings:
        stream = open_stream(recording, recording.channels, RAIL_UV)
        list(run_core(recording, stream, gathered.listen(stream), recording.events, lambda _: None))
    return gathered.trials


@contextlib.contextmanager
def speller_rig(overrides=(), seed=0, profile=None, brain=None, neural=False):
    """The real daemon on a simulated clock, and a simulated person."""
    with tempfile.TemporaryDirectory() as scratch:
        settings = rig_settings(Path(scratch), overrides)
        if neural:
            lend_model(settings)
        if profile:
            Profiles(settings.daemon.state_path).add(profile)
        typist = Typist(settings, seed)
        typist.brain = brain or typist.brain
        with simulated_clock_rig(
            Path(scratch), settings, typist, lambda _: None, tick_s=0.1
        ) as rig:
            yield rig, typist


def lend_model(settings, with_voice=False):
    """Link the neural language model that these settings name into their state folder."""
    for model in language_model.wanted(settings) + with_voice * voices.wanted(settings):
        if not model.folder(MODELS).is_dir():
            raise SystemExit(f"Get {model.repository} first: bci models fetch --state {MODELS}")
        link = model.folder(settings.daemon.state_path)
        link.parent.mkdir(parents=True, exist_ok=True)
        link.symlink_to(model.folder(MODELS))


def sentences():
    return data("sentences.txt").read_text().splitlines()[: size(None, 2)]


def footprint(process, folder):
    """In the order of FOOTPRINT."""
    disk = 0
    for path in (folder / "state").rglob("*"):
        with contextlib.suppress(FileNotFoundError):
            disk += path.stat().st_size
    return process.memory_info().rss / 1e6, process.num_threads(), process.num_fds(), disk / 1e6


def row(*cells):
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def heading(*cells):
    print()
    row(*cells)
    print("|" + "---|" * len(cells))
