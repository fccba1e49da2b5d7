"""In the guest: the kernel in its other role, as the computer that the gadget is plugged into."""

import subprocess
import time
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path

import evdev
from evdev import ecodes

GADGET_ID = (0x1D6B, 0x0104)


def until(condition, every_s=0.05):
    """Asking often would take the one emulated core from whatever is being waited for."""
    deadline = time.monotonic() + 400
    while not (value := condition()):
        assert time.monotonic() < deadline, "still not so"
        time.sleep(every_s)
    return value


def run(*words):
    done = subprocess.run(words, capture_output=True, text=True)
    assert done.returncode == 0, f"{words}: {done.stdout}{done.stderr}"
    return done.stdout


def load_modules():
    run("modprobe", "-a", "dummy_hcd", "usb_f_hid", "usbhid", "hid-generic", "evdev", "uinput")


class Listener:
    """Input devices, open and grabbed. Linux polls a USB interface only while it is open."""

    def __init__(self, devices):
        self.devices, self._events = devices, []

    def events(self):
        """All so far, in order: "+A", "-A", "+BTN_LEFT", "ABS_X=5". Repeats are left out."""
        for device in self.devices:
            with suppress(OSError):
                while event := device.read_one():
                    self._events.append(event)
        ordered = sorted(self._events, key=evdev.InputEvent.timestamp)
        return [word for event in ordered if (word := _word(event))]

    def expect(self, words):
        until(lambda: len(self.events()) >= len(words.split()))
        assert self.events() == words.split(), self.events()
        self._events.clear()

    def held(self):
        keys = []
        for device in self.devices:
            # Asking drops the key events that wait on the same descriptor.
            with closing(evdev.InputDevice(device.path)) as other:
                keys += other.active_keys()
        return keys

    @property
    def keyboard(self):
        return next(d for d in self.devices if ecodes.EV_LED in d.capabilities())


@contextmanager
def listening(count, wanted):
    def all_present():
        found = [device for device in _devices() if wanted(device)]
        return len(found) == count and found

    with ExitStack() as stack:
        devices = until(all_present)
        for device in devices:
            stack.callback(device.close)
            device.grab()
        yield Listener(devices)


def listening_to_gadget():
    return listening(3, lambda device: (device.info.vendor, device.info.product) == GADGET_ID)


def usb_device(vendor):
    ids = Path("/sys/bus/usb/devices").glob("*-*/idVendor")
    return next(path.parent for path in ids if int(path.read_text(), 16) == vendor)


def _devices():
    for path in evdev.list_devices():
        with suppress(OSError):  # It is on its way out.
            yield evdev.InputDevice(path)


def _word(event):
    if event.type == ecodes.EV_ABS:
        return f"{ecodes.ABS[event.code]}={event.value}"
    if event.type == ecodes.EV_REL:
        return f"{ecodes.REL[event.code]}={event.value}"
    if event.type == ecodes.EV_KEY and event.value < 2:
        names = ecodes.keys[event.code]
        name = names if isinstance(names, str) else names[0]
        return "-+"[event.value] + name.removeprefix("KEY_")
    return ""
