import time

from evdev import ecodes

from appliance.actions import Text
from appliance.config.button import ButtonSettings, LedSettings
from appliance.drivers.button import Gesture, Panel
from appliance.drivers.output import Outputs
from tests.drivers.output.rig import Clock, output
from tests.kernel.host import listening, load_modules, until
from tests.kernel.keyboards import types_chords_and_clicks
from tests.kernel.pedal import PEDAL, Pedal

NAMES = ("bci-appliance keyboard", "bci-appliance mouse")


def test_uinput_gives_text_chords_and_clicks():
    load_modules()
    with (
        Outputs([output("uinput", layout="de")], clock=Clock()) as outputs,
        listening(2, lambda device: device.name in NAMES) as host,
    ):
        types_chords_and_clicks(outputs, host)
        host.keyboard.set_led(ecodes.LED_CAPSL, 1)
        outputs.send(Text("a"))
        host.expect("+CAPSLOCK -CAPSLOCK +A -A +CAPSLOCK -CAPSLOCK")


def test_usb_key_gives_each_gesture_and_survives_a_replug():
    load_modules()
    button = ButtonSettings(
        kind="evdev", device=str(PEDAL), key="KEY_B", debounce_ms=200, double_ms=2000, long_ms=2500
    )
    with Panel(button, LedSettings()) as panel:
        assert "unplugged" in until(panel.faults)[0]
        pedal = Pedal()
        until(lambda: not panel.faults())
        pedal.set(1, 0, 1, 0)
        time.sleep(0.3)
        pedal.set(1, 0)
        assert until(panel.poll) == [Gesture.DOUBLE]
        pedal.set(1, 2, 2)
        assert until(panel.poll) == [Gesture.LONG]
        pedal.set(0)
        time.sleep(0.3)

        pedal.set(1)  # Pulled out in the middle of a press, which must count for nothing.
        pedal.unplug()
        until(panel.faults)
        pedal = Pedal()
        until(lambda: not panel.faults())
        assert panel.poll() == []
        pedal.set(1, key=ecodes.KEY_A)
        pedal.set(1, 0)
        assert until(panel.poll) == [Gesture.SHORT]
        pedal.unplug()
