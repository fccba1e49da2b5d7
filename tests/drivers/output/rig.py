"""Ways to drive outputs in tests."""

from contextlib import contextmanager

from pydantic import TypeAdapter

from appliance.config.outputs import OutputSettings
from appliance.drivers.output.kinds import device_for


class Clock:
    """Stands still until moved, so that a busy machine cannot make a command late."""

    now_s = step_s = 0.0

    def __call__(self):
        if self.step_s:
            self.now_s += self.step_s
        return self.now_s


def output(kind, cable=None, **settings):
    port = {"port": str(cable.path)} if cable else {}
    return TypeAdapter(OutputSettings).validate_python({"kind": kind, **port, **settings})


@contextmanager
def opened(settings):
    device = device_for(settings)
    try:
        device.open()
        yield device
    finally:
        device.close()


def perform(device, *actions):
    """Carry actions out without their waits, and return the waits."""
    return [seconds for action in actions for seconds in device.perform(action)]
