"""Speech by espeak-ng, which needs no model and speaks every language of the box."""

import io
import re
import subprocess
import wave

from appliance.drivers.sound.tones import Samples
from appliance.drivers.sound.voice import to_samples
from appliance.drivers.unavailable import Unavailable
from appliance.i18n import _

WORDS_A_MINUTE = 150
PATIENCE_S = 45.0  # no voice stands behind this one, so on a starved box late is better than never


def render(text: str, language: str) -> Samples:
    if not re.fullmatch(r"[a-z]{2,3}", language):
        raise Unavailable(_("does not know this language."))
    voice = "en-us" if language == "en" else language
    command = ["espeak-ng", "--stdin", "--stdout", "-b1", f"-s{WORDS_A_MINUTE}", "-v", voice]
    try:
        done = subprocess.run(
            command, input=f"{text}\n".encode(), capture_output=True, timeout=PATIENCE_S, check=True
        )
        with wave.open(io.BytesIO(done.stdout)) as sound:
            return to_samples(sound.readframes(len(done.stdout)), sound.getframerate())
    except FileNotFoundError:
        raise Unavailable(_("is missing. Install it with: sudo apt install espeak-ng")) from None
    except subprocess.TimeoutExpired:
        raise Unavailable(_("does not answer. Restart the box.")) from None
    except (OSError, EOFError, subprocess.CalledProcessError, wave.Error):
        raise Unavailable(_("does not work. Try: sudo apt reinstall espeak-ng")) from None
