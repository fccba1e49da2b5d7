"""The neural language model, in a process of its own."""

import io
import json
import os
import subprocess
import sys
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

import numpy as np

from appliance.drivers import language_model_process as program
from appliance.errors import ApplianceError
from appliance.i18n import _
from appliance.language.context import Context, NextTokens
from appliance.store.models import INSTALL_EXTRA

_ROOT = Path(__file__).parents[2]


class ModelProcess:
    """`ask` waits, and is for one thread. Any other may `kill` it meanwhile."""

    def __init__(self, folder: Path, prompt: Sequence[str]) -> None:
        self._command = [sys.executable, "-m", program.__name__, str(folder.absolute()), *prompt]
        self._process: subprocess.Popen[bytes] | None = None
        self._is_killed = False
        self._words: list[str] = []
        self._first_tokens = np.zeros((2, 0), np.intp)

    def ask(self, context: Context, words: list[str]) -> NextTokens:
        """The first call loads the model. Raises ApplianceError, without any of the text."""
        known = len(self._words)
        if words[:known] != self._words:
            pairs = enumerate(zip(words, self._words, strict=False))
            known = next((i for i, (new, old) in pairs if new != old), len(words))
        try:
            answer = io.BytesIO(self._exchange({"context": context, "words": words[known:]}))
            chances, fresh = np.load(answer), np.load(answer)
        except (OSError, EOFError, ValueError):
            raise ApplianceError(self._cause()) from None
        if not np.isfinite(chances).all():
            raise ApplianceError(_("Its answers are not numbers."))
        self._words, self._first_tokens = words, np.hstack([self._first_tokens[:, :known], fresh])
        return NextTokens(chances, self._first_tokens)

    def kill(self) -> None:
        self._is_killed = True
        if self._process:
            self._process.kill()

    def close(self) -> None:
        """Call it on the thread that asks."""
        self.kill()
        if self._process:
            with suppress(OSError), self._process:
                pass

    def _exchange(self, request: object) -> bytes:
        # Its errors are not kept, since a traceback could show what the person has typed.
        process = self._process = self._process or subprocess.Popen(
            self._command,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            cwd=_ROOT,
            env={**os.environ, "OPENBLAS_NUM_THREADS": "1", "TOKENIZERS_PARALLELISM": "false"},
        )
        assert process.stdin
        assert process.stdout
        if self._is_killed:
            raise EOFError
        process.stdin.write(json.dumps(request).encode() + b"\n")
        process.stdin.flush()
        header = process.stdout.read(program.LENGTH.size)
        if len(header) < program.LENGTH.size:
            raise EOFError
        return process.stdout.read(*program.LENGTH.unpack(header))

    def _cause(self) -> str:
        if not self._process:
            return _("It cannot be started.")
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(1)
        if self._process.returncode == program.NO_LIBRARY:
            return _(INSTALL_EXTRA)
        if self._words:
            return _("It has stopped, and will be started again.")
        return _("It does not load. Remove its folder under `models`, and run `bci models fetch`.")
