"""The `bci` command.

Each public module here is one subcommand: its docstring is the help, `configure(parser)` declares
the arguments, and `run(args)` does the work and returns the exit status.
"""

import argparse
import ast
import io
import os
import pkgutil
import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.metadata import version
from pathlib import Path

from appliance.cli import _requests
from appliance.errors import ApplianceError, reason

_ABOUT = "A keyboard, a mouse, a voice and a call bell from EEG."
_MODULES = [m.name for m in pkgutil.iter_modules(__path__) if not m.name.startswith("_")]
COMMANDS = sorted([*_MODULES, *_requests.HELP])
GROUPS = {
    "To try it": "demo",
    "For a caregiver, day to day": "status answer silence pause resume off-duty recalibrate test "
    "ask restart",
    "For the family and the therapist": "pair unpair board words profile report aim train backup "
    "restore",
    "For whoever installs it": "install uninstall doctor config models run press choose",
    "For research, on recordings": "check calibrate replay",
}


def main(argv: Sequence[str] | None = None) -> int:
    # The matrices are small: more threads only spin, and take the core that the loop needs.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    words = list(sys.argv[1:] if argv is None else argv)
    if not words or words[0] in ("-h", "--help"):
        print(_overview())
        return 0
    args = _parser(words[0]).parse_args(words)
    try:
        return int(args.run(args))
    except ApplianceError as error:
        print(error, file=sys.stderr)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except OSError as error:
        print(f"{error.filename or 'bci'}: {reason(error)}.", file=sys.stderr)
    except KeyboardInterrupt:
        return 130
    return 1


def _overview() -> str:
    lines = ["usage: bci [--version] COMMAND ...", "", _ABOUT]
    for title, names in GROUPS.items():
        lines += ["", f"{title}:", *(f"  {name:12} {_summary(name)}" for name in names.split())]
    return "\n".join([*lines, "", "`bci COMMAND --help` says more about one."])


def _summary(name: str) -> str:
    """Read from the source, as importing every command takes seconds on a small box."""
    if name in _requests.HELP:
        return _requests.HELP[name]
    source = Path(__file__).with_name(f"{name}.py").read_text(encoding="utf-8")
    return (ast.get_docstring(ast.parse(source)) or "").partition("\n")[0]


def _parser(wanted: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="bci", description=_ABOUT)
    parser.add_argument("--version", action="version", version=version("bci-appliance"))
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    # Importing only the command that was asked for keeps `bci status` quick on a small box.
    for name in [wanted] if wanted in COMMANDS else COMMANDS:
        module = _requests.command(name) or import_module(f".{name}", __name__)
        text = module.__doc__ or ""
        command = commands.add_parser(name, help=text.partition("\n")[0], description=text)
        module.configure(command)
        command.set_defaults(run=module.run)
    return parser
