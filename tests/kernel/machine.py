"""Debian's kernel and systemd under QEMU, with no network, running this checkout's code."""

import compileall
import json
import shutil
import socket
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

from tests.needs import CACHE, ROOT, need, program

KERNEL = CACHE / "kernel"
LIMIT_S = 900  # For any one answer. Emulation on a busy machine is very slow.

_BOOT_MODULES = ("virtio_pci", "9pnet_virtio", "9p", "overlay")
_KERNEL_OPTIONS = (
    "console=ttyS0 panic=-1 quiet systemd.unit=agent.service dummy_hcd.num=2",
    # For speed. With fixed addresses QEMU translates Python once, and not for every process.
    "norandmaps mitigations=off init_on_alloc=0 tsc=reliable no_timer_check cryptomgr.notests",
)
# Housekeeping that would only spend the emulator's time.
_MASKED = (
    "ldconfig.service",
    "systemd-hwdb-update.service",
    "systemd-journal-catalog-update.service",
    "systemd-udev-trigger.service",
    "systemd-binfmt.service",
    "systemd-firstboot.service",
)


class Machine:
    def __init__(self, line, console):
        self._line, self._console = line, console

    def run(self, module, function):
        """Call a function in the guest. Returns its traceback, or nothing if it passed."""
        self._line.write(f"{module} {function}\n")
        self._line.flush()
        return self.answer()

    def answer(self):
        try:
            return json.loads(self._line.readline())
        except (OSError, ValueError) as error:
            log = self._console.read_text(errors="replace")[-6000:]
            raise RuntimeError(f"The guest does not answer. Its console:\n{log}") from error


@contextmanager
def booted(folder, *more_options):
    """The guest has `folder`/given as /given."""
    need(KERNEL.is_dir(), "a kernel, from .ci/fetch-kernel")
    need(Path("/usr/lib/systemd/systemd-udevd").exists(), "systemd and udev")
    for source in (ROOT / "appliance", ROOT / "tests"):  # The guest compiles 20 times slower.
        compileall.compile_dir(source, quiet=2)
    options = [*_options(folder), *more_options]
    ours, theirs = socket.socketpair()
    ours.settimeout(LIMIT_S)
    options += ["-chardev", f"socket,id=agent,fd={theirs.fileno()}", "-serial", "chardev:agent"]
    with theirs:
        qemu = subprocess.Popen(options, stdin=subprocess.DEVNULL, pass_fds=[theirs.fileno()])
    try:
        with ours, ours.makefile("rw") as line:
            machine = Machine(line, folder / "console.log")
            assert machine.answer() == "ready"
            yield machine
    finally:
        qemu.kill()
        qemu.wait()


def _options(folder):
    shares = _shares() | {"given": (folder / "given", "/given")}
    (heard := folder / "heard").mkdir()
    options = [
        *(program("setpriv"), "--pdeathsig=KILL"),  # Never outlive the tests.
        program("qemu-system-x86_64"),
        *("-accel", "tcg", "-cpu", "Nehalem", "-m", "1536", "-nodefaults", "-no-reboot"),
        *("-nic", "none", "-display", "none", "-serial", f"file:{folder / 'console.log'}"),
        *("-kernel", next(KERNEL.glob("boot/vmlinuz-*")), "-initrd", _initramfs(folder, shares)),
        *_devices(heard),
        "-append",
        " ".join(_KERNEL_OPTIONS),
    ]
    for tag, (source, _) in {"usr": ("/usr", ""), "heard": (heard, ""), **shares}.items():
        access = "security_model=none,readonly=on,multidevs=remap"
        options += ["-virtfs", f"local,path={source},mount_tag={tag},{access}"]
    return options


def _devices(heard):
    """A sound card that plays into a file, and a watchdog whose bite a slow guest is spared."""
    return [
        *("-audiodev", f"wav,id=wav,path={heard / 'card.wav'},out.frequency=48000"),
        *("-device", "intel-hda", "-device", "hda-output,audiodev=wav"),
        *("-device", "i6300esb", "-action", "watchdog=none"),
    ]


def _shares():
    """By tag, a folder of the host and where the guest has it."""
    needed = {ROOT, Path(sys.prefix), Path(sys.base_prefix), Path("/usr")}
    outermost = sorted(p for p in needed if needed.isdisjoint(p.parents) and p != Path("/usr"))
    shares = {f"host{i}": (folder, folder) for i, folder in enumerate(outermost)}
    return shares | {"modules": (KERNEL / "lib/modules", "/usr/lib/modules")}


def _initramfs(folder, shares):
    tree = folder / "initramfs"
    modules = _boot_modules()
    texts = {
        "shares": "".join(f"{tag} {target}\n" for tag, (_, target) in shares.items()),
        "modules/order": "".join(f"{module.name}\n" for module in modules),
        "etc/passwd": "root:x:0:0::/root:/bin/sh\n",
        "etc/group": "root:x:0:\n",
        "etc/machine-id": "0123456789abcdef0123456789abcdef\n",
        # Emulated, Python can start too slowly for systemd, and the loop can take the whole core.
        "etc/systemd/system/service.d/slow.conf": "[Service]\nTimeoutSec=400\nNice=0\n",
        "etc/systemd/system/agent.service": _agent_unit(),
        **{f"etc/systemd/system/{unit}": "" for unit in _MASKED},
    }
    copies = {
        "init": Path(__file__).with_name("init.sh"),
        "bin/busybox": KERNEL / "bin/busybox",
        "etc/ld.so.cache": Path("/etc/ld.so.cache"),
        **{f"modules/{module.name}": module for module in modules},
    }
    for name in (*texts, *copies):
        (tree / name).parent.mkdir(parents=True, exist_ok=True)
    for name, text in texts.items():
        (tree / name).write_text(text)
    for name, source in copies.items():
        shutil.copy(source, tree / name)
    (tree / "init").chmod(0o755)
    names = "\n".join(str(path.relative_to(tree)) for path in sorted(tree.rglob("*")))
    archive = folder / "initramfs.cpio"
    pack = [program("cpio"), "--quiet", "--create", "--format=newc", "--owner=0:0", "-O", archive]
    subprocess.run(pack, input=names, text=True, cwd=tree, check=True)
    return archive


def _boot_modules():
    """The modules that reach the shares, each after those that it depends on."""
    (table,) = KERNEL.glob("lib/modules/*/modules.dep")
    lines = [line.replace(":", "").split() for line in table.read_text().splitlines()]
    chains = [line for line in lines if Path(line[0]).stem in _BOOT_MODULES]
    return list(dict.fromkeys(table.parent / name for chain in chains for name in reversed(chain)))


def _agent_unit():
    return f"""\
[Unit]
FailureAction=poweroff-immediate
[Service]
WorkingDirectory={ROOT}
ExecStart="{sys.executable}" -m tests.kernel.agent
StandardOutput=file:/dev/console
"""
