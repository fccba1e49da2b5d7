import shutil

import psutil
import pytest

from appliance.config import load_settings
from appliance.drivers.language_model import ModelProcess
from appliance.errors import ApplianceError
from appliance.store import gpt2
from appliance.store.language_model import wanted
from appliance.store.models import install
from tests.needs import CACHE, need
from tests.service.test_language import Box

(MODEL,) = wanted(load_settings())


@pytest.fixture(scope="module")
def source():
    return need(MODEL.found_in(CACHE / "language"), f"{MODEL.repository} in {CACHE}/language")


@pytest.mark.parametrize(
    ("how", "repositories"),
    [
        ([], ["distilbert/distilgpt2"]),
        (["speller.language=de"], []),
        (["speller.language=de", "speller.language_model=some/gpt2-de"], ["some/gpt2-de"]),
        (["speller.language_model=none"], []),
        (["speller.language=none", "speller.language_model=some/gpt2"], []),
    ],
)
def test_settings_name_the_model_to_fetch(how, repositories):
    assert [model.repository for model in wanted(load_settings(None, how))] == repositories


@pytest.mark.parametrize("damaged", gpt2.FILES)
def test_a_file_that_was_cut_short_is_refused(source, tmp_path, damaged):
    for name in gpt2.FILES:
        (tmp_path / name).symlink_to(source / name)
    (tmp_path / damaged).unlink()
    with (source / damaged).open("rb") as file:
        (tmp_path / damaged).write_bytes(file.read(300))
    with pytest.raises(ApplianceError, match="damaged"):
        install(MODEL, tmp_path / "state", tmp_path)
    assert not MODEL.folder(tmp_path / "state").exists()


def test_the_real_model_predicts_from_context_and_its_death_stops_nobody(source, tmp_path):
    install(MODEL, tmp_path, source)
    box = Box(tmp_path, model=ModelProcess)

    def offers_after(text):
        box.composer.clear()
        return box.do(" ".join(text.replace(" ", "_"))).offers

    try:
        assert "TEETH" in offers_after("I WANT TO BRUSH MY ")
        assert "STATES" in offers_after("HE LIVES IN THE UNITED ")
        assert "SUCTION" in offers_after("I NEED SU")
        assert offers_after("THANK ")[0] == "YOU"
        assert box.service.status()["language_model"]["serving"] == MODEL.repository
        (child,) = [c for c in psutil.Process().children() if str(tmp_path) in str(c.cmdline())]
        child.kill()
        assert "TEETH" not in offers_after("I WANT TO BRUSH MY ")
        assert "It has stopped" in box.service.advice()[0]
        box.wait(61)
        assert "TEETH" in offers_after("I WANT TO BRUSH MY ")
    finally:
        box.service.close()
        shutil.rmtree(MODEL.folder(tmp_path))
