"""Show each electrode's contact on a map of the head, every second, until Ctrl+C."""

import argparse
import sys
import time

from rich.console import Console, Group
from rich.live import Live
from rich.text import Text

from appliance.cli._head import head_map
from appliance.cli._options import add_settings, ask_daemon
from appliance.service.control import Reply


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--once", action="store_true", help="show it once; exit 1 unless every contact is good"
    )
    add_settings(parser)


def run(args: argparse.Namespace) -> int:
    status = ask_daemon(args, "status")
    if args.once or not sys.stdout.isatty():
        Console(soft_wrap=True).print(_picture(status))
        return 0 if set(status["electrodes"].values()) == {"good"} else 1
    with Live(_picture(status), auto_refresh=False) as live:
        while True:
            time.sleep(1)
            live.update(_picture(ask_daemon(args, "status")), refresh=True)


def _picture(status: Reply) -> Group:
    advice = status["advice"]
    if set(status["electrodes"].values()) == {"good"}:
        advice = ["Every electrode has good contact.", *advice]
    return Group(head_map(status["electrodes"]), *map(Text, [status["summary"], *advice]))
