from dataclasses import replace

import numpy as np
import pytest

from appliance.adapt.p300 import self_training
from appliance.adapt.p300.em import fit
from appliance.adapt.p300.learner import calibrated, starting
from appliance.adapt.p300.response import Scorer
from appliance.adapt.p300.trials import TrainingUpdate, n_flashes
from appliance.evidence import StoppingRule
from appliance.selection.stopping import DynamicStopping
from tests.epochs import ALL, N_CHANNELS, Subject, response


def learner_of(subject):
    trials = subject.calibration()
    return calibrated(fit(trials).model, trials)


def test_it_follows_a_drift_that_defeats_a_static_model():
    rights = {}
    for learns in (True, False):
        subject = Subject()
        learner = replace(learner_of(subject), learns=learns)
        for peak_s in np.linspace(0.3, 0.45, 8):
            subject.response = response(peak_s)
            learner, outcomes = subject.use(learner, 12)
        rights[learns] = outcomes.count("right")
    assert rights[True] >= 11
    assert rights[False] <= 3


def test_idle_time_types_nothing_and_changes_nothing():
    subject = Subject()
    before = learner_of(subject)
    subject.noise = 2.5
    after, outcomes = subject.use(before, 80, idle=True)
    assert set(outcomes) == {"none"}
    assert after.champion.scorer.model is before.champion.scorer.model
    subject.noise = 1
    assert subject.use(after, 5)[1] == ["right"] * 5


def test_the_false_selections_of_a_long_idle_spell_are_not_learned_from():
    subject = Subject()
    learner = before = learner_of(subject)
    evidence = before.champion.scorer.evidence
    idle = sorted((subject.trial(None, 2) for _ in range(1500)), key=lambda t: evidence(t).max())
    for fluke in idle[-12:]:
        selection = replace(fluke, chosen=int(evidence(fluke).argmax()))
        between = (subject.trial(None) for _ in range(8))
        learner = learner.learn(TrainingUpdate((selection, *between)))
    assert learner.champion.scorer.model is before.champion.scorer.model
    assert learner.checkpoint.model is before.checkpoint.model
    assert (learner.trials, learner.lead) == ((), 0)


def test_a_first_selection_is_learned_from_once_a_second_bears_it_out():
    subject = Subject()
    once, _ = subject.use(learner_of(subject), 1)
    twice, _ = subject.use(once, 1)
    assert (len(once.trials), len(twice.trials)) == (0, 2)


def test_idle_time_does_not_undo_a_search_that_has_just_succeeded():
    lender, subject = Subject(1), Subject(2)
    lender.response = response(0.45, (0.2, -1, 0.3))
    learner = starting(self_training.searching(fit(lender.calibration()).model))
    while learner.champion.selections < 4:
        learner, _ = subject.use(learner, 1)
    learner, _ = subject.use(learner, 45, idle=True)
    assert subject.use(learner, 3)[1] == ["right"] * 3


def test_correlated_scores_need_more_evidence():
    learner = learner_of(Subject())

    def flashes_needed(inflation):
        champion = learner.champion
        champion = replace(champion, scorer=replace(champion.scorer, inflation=inflation))
        rule = replace(learner, champion=champion).rule(StoppingRule(0.95, 120))
        decision, evidence = DynamicStopping(np.full(2, 0.5), rule), learner.accumulator(2)
        steps = (decision.update(evidence.weigh(1.0, np.array([1.0, -1.0]))) for _ in range(100))
        return next(n for n, cell in enumerate(steps) if cell is not None)

    assert flashes_needed(0.5) == flashes_needed(1.0) < flashes_needed(2.0)


def test_it_finds_the_person_again_after_the_cap_has_moved():
    subject = Subject()
    learner = learner_of(subject)
    subject.response = response(0.34, (-0.3, 1, 0.6))
    _, outcomes = subject.use(learner, 30)
    assert outcomes[0] == "none"
    assert outcomes[-10:] == ["right"] * 10
    assert "wrong" not in outcomes


@pytest.mark.parametrize("borrowed", [True, False])
def test_it_starts_with_no_calibration_and_types_nothing_until_it_is_sure(borrowed):
    lender, subject = Subject(1), Subject(2)
    lender.response = response(0.45, (0.2, -1, 0.3))
    start = self_training.from_nothing(N_CHANNELS)
    if borrowed:
        start = self_training.searching(fit(lender.calibration()).model)
    learner, idle = subject.use(starting(start), 15, idle=True)
    assert not learner.settled
    learner, outcomes = subject.use(learner, 30)
    assert set(idle) == {"none"}
    assert [outcome for outcome in outcomes if outcome != "none"][:6] == ["right"] * 6
    assert outcomes[-20:].count("right") >= 18
    assert learner.settled


@pytest.mark.parametrize("polarity", [1, -1])
def test_a_borrowed_profile_works_whichever_way_round_the_amplifier_is_wired(polarity):
    lender, subject = Subject(1), Subject(2)
    lent = fit(lender.calibration()).model
    subject.response = polarity * subject.response
    learner, outcomes = subject.use(starting(self_training.searching(lent)), 10)
    assert np.array_equal(learner.champion.guide, polarity * lent.response)
    assert "wrong" not in outcomes
    assert outcomes[-6:] == ["right"] * 6


def spoiled(model):
    return replace(model, response=np.roll(model.response, 8 * N_CHANNELS))


def test_a_refit_that_does_worse_on_new_trials_is_not_adopted(monkeypatch):
    def bad_fit(*args, **kwargs):
        result = fit(*args, **kwargs)
        return replace(result, model=spoiled(result.model), held_out=0 * result.held_out)

    subject = Subject()
    before = learner_of(subject)
    monkeypatch.setattr(self_training, "fit", bad_fit)
    after, outcomes = subject.use(before, 8)
    assert after.champion.scorer.model is before.champion.scorer.model
    assert outcomes == ["right"] * 8


def test_a_bad_model_that_got_through_is_rolled_back():
    subject = Subject()
    good = learner_of(subject)
    scorer = Scorer(spoiled(good.checkpoint.model))
    after, outcomes = subject.use(replace(good, champion=replace(good.champion, scorer=scorer)), 4)
    assert "right" not in outcomes
    assert after.champion.scorer.model is good.checkpoint.model


def test_it_learns_on_without_an_electrode_and_uses_it_again_when_it_returns():
    subject = Subject()
    learner = learner_of(subject)
    subject.usable = np.array([True, False, True])
    learner, outcomes = subject.use(learner, 15)
    assert outcomes.count("right") >= 14
    model = learner.champion.scorer.model
    assert model.through(ALL).separation > model.through(subject.usable).separation
    subject.usable = ALL
    assert subject.use(learner, 8)[1] == ["right"] * 8


def test_memory_is_bounded(monkeypatch):
    monkeypatch.setattr(self_training, "MEMORY_FLASHES", 300)
    subject = Subject()
    learner, _ = subject.use(learner_of(subject), 20)
    assert 250 < n_flashes(learner.trials) <= 300


def test_a_withdrawn_trial_leaves_the_training_set():
    subject = Subject()
    learner, _ = subject.use(learner_of(subject), 3)
    first, second, third = (trial.serial for trial in learner.trials)
    assert [t.serial for t in learner.learn(TrainingUpdate(withdrawn=(second,))).trials] == [
        first,
        third,
    ]
