"""Has the neural language model answer the composer's questions, or lets it go on without."""

from collections.abc import Callable, Sequence
from concurrent.futures import Executor, Future
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Protocol

from appliance.config import Settings
from appliance.errors import ApplianceError
from appliance.i18n import _
from appliance.language.composer import Composer
from appliance.language.context import Context, NextTokens
from appliance.language.finding import rehearse
from appliance.store import language_model

LATE_S = 1.0
_LOADING_S = 3.0
_HUNG_S = 30.0
RETRY_S = 60.0
_OFTEN_LATE = 2  # times in a row


class NeuralModel(Protocol):
    def ask(self, context: Context, words: list[str]) -> NextTokens: ...

    def kill(self) -> None: ...

    def close(self) -> None: ...


OpenModel = Callable[[Path, Sequence[str]], NeuralModel]


@dataclass
class _Job:
    context: Context
    asked_s: float
    answer: Future[NextTokens]
    is_late: bool = False


class Prediction:
    """`thread` is the one on which the model is asked. No method waits."""

    def __init__(
        self, settings: Settings, composer: Composer, thread: Executor, open_model: OpenModel
    ) -> None:
        self._composer, self._thread, self._open_model = composer, thread, open_model
        self._prompt = language_model.prompt(composer.language.code)
        self._wanted = next(iter(language_model.wanted(settings)), None)
        self.folder = self._wanted.folder(settings.daemon.state_path) if self._wanted else None
        self._is_fetched = self._is_loaded = False
        self._model: NeuralModel | None = None
        self._job: _Job | None = None
        self._waiting: tuple[Context, float] | None = None
        self._fault, self._retry_s, self._n_late = "", 0.0, 0

    def take_up(self, is_fetched: bool) -> None:
        """Start afresh, as the model's folder has changed."""
        self.close()
        self._is_fetched, self._fault, self._retry_s = is_fetched, "", 0.0
        self._composer.expects_neural = is_fetched

    def tick(self, now: float) -> None:
        if self._is_fetched and not self._model and now >= self._retry_s:
            assert self.folder
            self._model = self._open_model(self.folder, self._prompt)
            self._ask(self._composer.question or ("",), now)
        self._collect(now)
        if question := self._composer.question:
            if not self._waiting or self._waiting[0] != question:
                self._waiting = question, now
            if self._model and not self._job:
                self._ask(question, now)
                self._collect(now)
        if (question := self._composer.question) and self._gives_up(now):
            self._composer.answer(question, None)
        if not self._composer.question:
            self._waiting = None

    def rehearse(self, cells: Sequence[str]) -> Future[None]:
        """Try selections on a copy of the composer, with the offers that each would bring."""
        twin, model = self._composer.copy(), None if self._fault else self._model

        def ask(context: Context) -> NextTokens | None:
            with suppress(ApplianceError):
                if model and twin.predictor:
                    return model.ask(context, [*twin.predictor.lexicon.words])
            return None

        return self._thread.submit(rehearse, twin, cells, ask)

    def advice(self) -> list[str]:
        state, why = self._state()
        if state not in ("broken", "late"):
            return []
        return [
            _(
                "The language model is not working, so the words on offer are plainer. {why}",
                why=why,
            )
        ]

    def status(self) -> dict[str, str]:
        state, why = self._state()
        serving = self._wanted.repository if self._wanted and state == "ready" else "built-in"
        return {
            "serving": serving if self._composer.predictor else "none",
            "state": state,
            "why": why,
        }

    def close(self) -> None:
        if self._model:
            self._model.kill()
            self._thread.submit(self._model.close)
        self._model, self._job, self._is_loaded, self._n_late = None, None, False, 0

    def _state(self) -> tuple[str, str]:
        if not self._wanted:
            return "off", _("These settings name no neural language model.")
        if not self._is_fetched:
            return "absent", _(
                "The neural language model is not fetched. `bci models fetch` gets it."
            )
        if self._fault:
            return "broken", self._fault
        if not self._is_loaded:
            return "loading", _("The neural language model is loading.")
        if self._n_late >= _OFTEN_LATE or (self._job and self._job.is_late):
            return "late", _(
                "It takes over {n} s to answer. Is the box hot, or busy?", n=round(LATE_S)
            )
        return "ready", ""

    def _ask(self, context: Context, now: float) -> None:
        assert self._model
        assert self._composer.predictor
        words = [*self._composer.predictor.lexicon.words]
        self._job = _Job(context, now, self._thread.submit(self._model.ask, context, words))

    def _collect(self, now: float) -> None:
        if not (job := self._job):
            return
        if not job.answer.done():
            job.is_late = now - job.asked_s > (LATE_S if self._is_loaded else _LOADING_S)
            if now - job.asked_s > _HUNG_S:
                self._fail(_("It has hung, and will be started again."), now)
        elif error := job.answer.exception():
            is_ours = isinstance(error, ApplianceError)
            self._fail(
                str(error) if is_ours else _("It failed with {kind}.", kind=type(error).__name__),
                now,
            )
        else:
            self._n_late = self._n_late + 1 if job.is_late and self._is_loaded else 0
            self._job, self._fault, self._is_loaded = None, "", True
            self._composer.answer(job.context, job.answer.result())

    def _gives_up(self, now: float) -> bool:
        if self._fault or not self._job or self._job.is_late:
            return True
        assert self._waiting
        return now - self._waiting[1] > (LATE_S if self._is_loaded else _LOADING_S)

    def _fail(self, cause: str, now: float) -> None:
        self.close()
        self._fault, self._retry_s = cause, now + RETRY_S
