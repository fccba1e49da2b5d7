"""Runs in the guest, and calls the test functions that the host names on the second serial port."""

import importlib
import json
import os
import subprocess
import traceback
import tty


def attempt(module, function):
    try:
        getattr(importlib.import_module(module), function)()
    except BaseException as error:
        report = traceback.TracebackException.from_exception(error, capture_locals=True)
        log = ["journalctl", "--no-pager", "--lines=40", "--output=short-monotonic"]
        return "".join(report.format()) + subprocess.run(log, capture_output=True, text=True).stdout
    return ""


def main():
    port = os.open("/dev/ttyS1", os.O_RDWR | os.O_NOCTTY)
    tty.setraw(port)
    with os.fdopen(os.dup(port)) as requests, os.fdopen(port, "w", buffering=1) as answers:
        print(json.dumps("ready"), file=answers)
        for request in requests:
            print(json.dumps(attempt(*request.split())), file=answers)


if __name__ == "__main__":
    main()
