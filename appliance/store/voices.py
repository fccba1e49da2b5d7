"""The optional neural voice on disk: a Piper voice, as `voice.onnx` and `voice.json`."""

import json
import os
import shutil
from functools import partial
from pathlib import Path

from appliance.config import Settings
from appliance.config.sound import AUTO, ESPEAK, OFF, PIPER_NAME, SoundSettings
from appliance.errors import ApplianceError
from appliance.i18n import _
from appliance.store.models import Model

REPOSITORY = "rhasspy/piper-voices"
DEFAULTS = {
    "de": "de_DE-thorsten-medium",
    "en": "en_US-ljspeech-medium",
    "es": "es_ES-davefx-medium",
    "fr": "fr_FR-siwis-medium",
    "tr": "tr_TR-dfki-medium",
}
NO_TELEMETRY = {"ORT_DISABLE_TELEMETRY": "1"}
"""Without this in its environment, onnxruntime reports its use to its maker."""


def wanted(settings: Settings) -> list[Model]:
    """What these settings would use."""
    name = chosen(settings.sound, settings.speller.language)
    return [model(name)] if name else []


def chosen(settings: SoundSettings, language: str) -> str | None:
    """The name of the Piper voice to use, if any."""
    if settings.device == OFF or settings.voice == ESPEAK:
        return None
    return DEFAULTS[spoken(language)] if settings.voice == AUTO else settings.voice


def spoken(language: str) -> str:
    """The language that a box speaks. With `none`, its boards are the English ones."""
    return language if language in DEFAULTS else "en"


def model(name: str) -> Model:
    parts = PIPER_NAME.fullmatch(name)
    assert parts, "the settings let no other name through"
    locale, language, speaker, quality = parts.groups()
    file = f"{language}/{locale}/{speaker}/{quality}/{name}.onnx"
    return Model(name, REPOSITORY, (file, f"{file}.json"), partial(_prepare, name))


def _prepare(name: str, source: Path, target: Path) -> None:
    """Copy a voice, and have it say something."""
    os.environ.update(NO_TELEMETRY)
    import onnxruntime
    from piper import PiperConfig, PiperVoice

    shutil.copyfile(source / f"{name}.onnx", target / "voice.onnx")
    shutil.copyfile(source / f"{name}.onnx.json", target / "voice.json")
    try:
        config = PiperConfig.from_dict(json.loads((target / "voice.json").read_bytes()))
        session = onnxruntime.InferenceSession(str(target / "voice.onnx"))
        speaks = any(c.audio_int16_array.any() for c in PiperVoice(session, config).synthesize("1"))
    except Exception:  # onnxruntime's errors share no base
        speaks = False
    if not speaks:
        raise ApplianceError(
            _(
                "{name}.onnx and its .json are damaged, or are no Piper voice. Get both again.",
                name=name,
            )
        )
