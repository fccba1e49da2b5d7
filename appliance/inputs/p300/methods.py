"""The P300 methods by name: from a profile's arrays to a method, and back."""

from dataclasses import replace

import numpy as np

from appliance.adapt.p300 import schettini, yilmaz
from appliance.adapt.p300.history import History
from appliance.adapt.p300.learner import Learner, calibrated, load_learner, starting
from appliance.adapt.p300.method import Method
from appliance.adapt.p300.response import load_scorer
from appliance.adapt.p300.self_training import from_nothing, searching
from appliance.adapt.p300.trials import Trial, n_flashes, pack, unpack
from appliance.arrays import Arrays, part, under
from appliance.config.speller import SpellerSettings
from appliance.errors import ApplianceError
from appliance.i18n import _
from appliance.profile import Profile

_LENT = ("calibration.", "start.")


def base_arrays(profile: Profile | None) -> Arrays:
    """What a decoder passes on untouched: the calibration, and what other methods have learned."""
    if not profile or profile.origin != "borrowed":
        return profile.arrays if profile else {}
    lent = {name: array for name, array in profile.arrays.items() if name.startswith(_LENT)}
    latest = under("start", part("default.model", profile.arrays))
    return {**lent, **latest, "borrowed": np.array(True)}


def open_method(settings: SpellerSettings, arrays: Arrays, n_channels: int) -> Method:
    calibration = unpack(part("calibration", arrays), n_channels)
    own = part(settings.method, arrays)
    if settings.method == "default":
        return replace(_default(arrays, own, calibration, n_channels), learns=settings.learn)
    if not calibration:
        raise ApplianceError(
            _('The method "{name}" needs a calibration first.', name=settings.method)
        )
    trials, size = unpack(part("trials", own), n_channels) or calibration, n_flashes(calibration)
    if settings.method == "schettini":
        stepwise = schettini.load_classifier(own) if own else schettini.train(trials)
        return schettini.Schettini(stepwise, trials, size, settings.learn)
    slides = {"auto": "borrowed" in arrays, "sliding": True, "growing": False}[
        settings.training_set
    ]
    bayesian = yilmaz.load_classifier(own) if own else yilmaz.train(trials)
    return yilmaz.Yilmaz(bayesian, trials, size if slides else 0, settings.learn)


def saved(name: str, method: Method, base: Arrays, history: History | None = None) -> Arrays:
    others = {key: array for key, array in base.items() if not key.startswith(f"{name}.")}
    own = under(name, {**method.arrays(), **under("trials", pack(method.trials))})
    return {**others, **own, **(history.arrays() if history else {})}


def _default(arrays: Arrays, own: Arrays, calibration: tuple[Trial, ...], n: int) -> Learner:
    if own:
        return load_learner(own, calibration, n)
    if not arrays:
        return starting(from_nothing(n))
    model = load_scorer(part("start", arrays), n).model
    return starting(searching(model)) if "borrowed" in arrays else calibrated(model, calibration)
