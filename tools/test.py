"""Lint, check types and run the tests, alike on every system.

python -m tools.test [--quick | --scheduled]
"""

import argparse
import importlib.util
import os
import shlex
import subprocess
import sys
import sysconfig
from pathlib import Path

from tools.notebooks import ROOT

LINT = [
    "ruff check .",
    "ruff format --check .",
    "tools.lint_javascript",
    "lint-imports --no-cache --no-logo",
    "mypy",
]
IN_PARALLEL = "-n auto --maxprocesses 4 --dist loadgroup"
# Without tests/, nbval starts a process for each notebook, and no groups are marked.
BY_NOTEBOOK = "-n auto --maxprocesses 4 --dist loadfile"
QUICK_TESTS = (
    "-m 'not slow and not scheduled' --doctest-modules"
    " seirs_lib tests/library tests/release"
)
QUICK = [*LINT, f"pytest {IN_PARALLEL} {QUICK_TESTS}"]
NBVAL = "--nbval --nbval-current-env"
FULL = [
    *LINT,
    f"pytest {IN_PARALLEL} -m 'not scheduled' --durations 15 --doctest-modules"
    f" {NBVAL} tests book seirs_lib",
]
SCHEDULED = [
    "mypy --platform darwin",
    "mypy --platform win32",
    f"pytest {IN_PARALLEL} -m scheduled --durations 15 tests",
    f"pytest {BY_NOTEBOOK} {NBVAL} book",
]


def command_for(step: str) -> list[str]:
    """A step names a module, or else one of this environment's programs."""
    name, *arguments = shlex.split(step)
    if importlib.util.find_spec(name):
        return [sys.executable, "-m", name, *arguments]
    return [str(Path(sysconfig.get_path("scripts"), name)), *arguments]


def main() -> None:
    # Each core has a test process already.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    parser = argparse.ArgumentParser(description="Lint, check types, and test.")
    parser.set_defaults(steps=FULL)
    choice = parser.add_mutually_exclusive_group()
    for flag, steps, meaning in [
        ("--quick", QUICK, "leave out the slow tests"),
        ("--scheduled", SCHEDULED, "run only the long checks of the weekly job"),
    ]:
        choice.add_argument(
            flag, dest="steps", action="store_const", const=steps, help=meaning
        )
    for step in parser.parse_args().steps:
        print(step, flush=True)
        if status := subprocess.call(command_for(step), cwd=ROOT):
            sys.exit(status)


if __name__ == "__main__":
    main()
