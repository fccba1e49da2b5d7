"""Check the config, libraries, devices, latency and profile, and say how to fix each.

Nothing is written to any port. The exit status is 1 if there is a fault.
"""

import argparse
import textwrap

from appliance.cli._options import add_settings, config_path, settings_from
from appliance.service.doctor import examine
from appliance.service.doctor.inventory import plugged_in

_MARKS = {"ok": "ok", "warning": "WARNING", "fault": "FAULT"}
_INDENT = " " * 20


def configure(parser: argparse.ArgumentParser) -> None:
    add_settings(parser)


def run(args: argparse.Namespace) -> int:
    levels = []
    for topic, finding in examine(config_path(args), lambda: settings_from(args)):
        levels.append(finding.level)
        lines = textwrap.indent(f"{finding.text}\n{finding.remedy}", _INDENT).strip()
        print(f"{_MARKS[finding.level]:8} {topic:10} {lines}", flush=True)
    print("\nPlugged in:", *list(plugged_in()) or ["nothing"], sep="\n  ")
    print(f"\nFaults: {levels.count('fault')}. Warnings: {levels.count('warning')}.")
    return int("fault" in levels)
