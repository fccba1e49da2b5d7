"""python -m benchmarks NAME [ARGUMENT...] [--tiny]

Those on real recordings look for them in BCI_DATA. docs/performance.md says how they are laid out.
--tiny shows in seconds that a benchmark runs. Its figures mean nothing.
"""

import ast
import os
import runpy
import sys
from pathlib import Path

from appliance.cli._logs import set_up_logs

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as `bci` does, before numpy is loaded
if "--tiny" in sys.argv:
    sys.argv.remove("--tiny")
    os.environ["BCI_TINY"] = "1"  # so that child processes know it too

sources = {path.stem: path.read_text() for path in sorted(Path(__file__).parent.glob("[a-z]*.py"))}
about = {
    name: ast.get_docstring(ast.parse(source))
    for name, source in sources.items()
    if "__main__" in source
}
name = sys.argv.pop(1) if sys.argv[1:] else ""
if name not in about:
    print(__doc__, *(f"{each:17} {text.splitlines()[0]}" for each, text in about.items()), sep="\n")
    sys.exit(2 if name else 0)
set_up_logs("error")
runpy.run_module(f"benchmarks.{name}", run_name="__main__")
