"""Commands that pass one word to the daemon, and print its answer."""

import argparse
from collections.abc import Callable

from appliance.cli._options import add_settings, ask_daemon


def order(
    action: str,
) -> tuple[Callable[[argparse.ArgumentParser], None], Callable[[argparse.Namespace], int]]:
    def run(args: argparse.Namespace) -> int:
        print(ask_daemon(args, action)["message"])
        return 0

    return add_settings, run
