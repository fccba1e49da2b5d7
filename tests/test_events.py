import pytest

from appliance import events

ANNOTATIONS = {
    "live gaze": events.Live(1, "gaze"),
    "gap": events.Gap(1),
    "hold output paused": events.Holds(1, ("output", "paused")),
    "standby": events.Standby(1),
    "wake": events.Wake(1),
    "refit": events.RefitReady(1),
    "dropped": events.Dropped(1),
    "command A": events.Selected(1, "A"),
    "typed A%20": events.Typed(1, "A%20"),
    "board A _": events.Board(1, ("A", "_")),
    "rows 6 5": events.Rows(1, (6, 5)),
    "prior 2.5e-01 7.5e-01": events.Prior(1, (0.25, 0.75)),
    "trial": events.Trial(1),
    "trial checked": events.Trial(1, ("checked",)),
    "flash A G": events.Flash(1, ("A", "G")),
    "feedback A": events.Feedback(1, "A"),
    "target none": events.Target(1, "none"),
    "task feet": events.Task(1, "feet"),
    "train": events.Train(1),
    "intent rest": events.Intent(1, "rest"),
    "keys 2,1 A B C": events.Keys(1, (("A", "B"), ("C",))),
    "stretch 1.25": events.Stretch(1, 1.25),
    "aim": events.Aim(1),
    "aimed": events.Aimed(1),
    "dot 0.07 0.5": events.Dot(1, 0.07 + 0.5j),
    "dot": events.Dot(1),
    "T0 left": events.Unknown(1, ("T0", "left")),
}


@pytest.mark.parametrize(("text", "event"), ANNOTATIONS.items())
def test_each_kind_keeps_the_text_of_the_first_release(text, event):
    assert events.parse(1, text) == event
    assert event.text == text


@pytest.mark.parametrize(
    ("text", "event"),
    [
        ("TARGET A", events.Target(1, "A")),
        ("prior x", events.Prior(1, ())),
        ("keys two A B", events.Keys(1, ())),
        ("dot 0.5", events.Dot(1)),
        ("end trial", events.Unknown(1, ("end", "trial"))),
    ],
)
def test_an_odd_annotation_is_read_without_an_error(text, event):
    assert events.parse(1, text) == event


def test_the_end_of_an_event_has_no_text():
    assert events.End(1, events.Task).text == ""
