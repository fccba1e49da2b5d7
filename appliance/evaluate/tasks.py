"""How a switch did on a recording whose tasks are known."""

from collections.abc import Sequence

from appliance.modes.events import Command
from appliance.modes.switch.tally import Span, Tally, tally
from appliance.store.recording import Recording


def score_tasks(recording: Recording, commands: Sequence[Command]) -> Tally:
    spans = [
        Span(event.time, event.time + (event.duration or 0), event.words[0])
        for event in recording.of_kind("task")
        if event.words
    ]
    return tally(spans, commands, recording.duration_s)
