"""Runs one function in a child process, at the lowest priority, with limited time and memory."""

import asyncio
import contextlib
import importlib
import json
import os
import resource
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

from pydantic import ConfigDict, validate_call
from pydantic_core import to_json

from appliance import i18n
from appliance.errors import ApplianceError, reason
from appliance.i18n import _

LIMIT_S = 600
MAX_BYTES = 1 << 30
_MAIN = "from appliance.service.care.jobs import main; main()"


async def run(work: Callable[..., Any], *arguments: object) -> Any:
    """The result of a module's function, as plain data. Its ApplianceError is raised here.

    Arguments travel as JSON, and get back the types that the function declares.
    """
    order = to_json([i18n.language(), work.__module__, work.__name__, arguments])
    pipe = asyncio.subprocess.PIPE
    child = await asyncio.create_subprocess_exec(
        *(sys.executable, "-P", "-c", _MAIN),
        stdin=pipe,
        stdout=pipe,
        env={**os.environ, "PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
    )
    try:
        with contextlib.suppress(OSError):
            os.setpriority(os.PRIO_PROCESS, child.pid, 19)
        reply = json.loads((await asyncio.wait_for(child.communicate(order), LIMIT_S))[0])
    except (TimeoutError, ValueError):
        raise ApplianceError(_("The box could not finish that. Its log may say why.")) from None
    finally:
        if child.returncode is None:
            child.kill()
            await child.wait()
    if "error" in reply:
        raise ApplianceError(reply["error"])
    return reply["result"]


def main() -> None:
    """The child's side."""
    from appliance.store.translations import use_language

    resource.setrlimit(resource.RLIMIT_DATA, (MAX_BYTES, MAX_BYTES))
    with contextlib.suppress(OSError):  # short of memory, the kernel takes this and not the daemon
        Path("/proc/self/oom_score_adj").write_text("1000")
    language, module, name, arguments = json.load(sys.stdin.buffer)
    with contextlib.redirect_stdout(sys.stderr):
        use_language(language)
        work = getattr(importlib.import_module(module), name)
        checked = validate_call(config=ConfigDict(arbitrary_types_allowed=True))(work)
        try:
            reply = {"result": checked(*arguments)}
        except ApplianceError as error:
            reply = {"error": str(error)}
        except OSError as error:
            reply = {"error": _("The box could not use its disk: {reason}.", reason=reason(error))}
        except MemoryError:
            reply = {"error": _("That needs more memory than the box has.")}
    sys.stdout.buffer.write(to_json(reply, inf_nan_mode="null"))
