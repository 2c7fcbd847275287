import os
import subprocess
import sys
import time
from collections.abc import Callable
from typing import Any

# Linux reports memory in kilobytes, and macOS in bytes.
BYTES_PER_UNIT = 1 if sys.platform == "darwin" else 1024


def timed(
    work: Callable[..., Any], *arguments: Any, **options: Any
) -> tuple[float, Any]:
    """The seconds that a call takes, and its result."""
    start = time.perf_counter()
    result = work(*arguments, **options)
    return time.perf_counter() - start, result


def in_new_process(code: str, **environment: str) -> tuple[str, float]:
    """What the code prints, and the megabytes that its largest process reached."""
    # Through a small go-between, because a child starts with its parent's high mark.
    watcher = (
        "import resource, subprocess, sys\n"
        "subprocess.run([sys.executable, '-c', sys.argv[1]], check=True)\n"
        "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    done = subprocess.run(
        [sys.executable, "-c", watcher, code],
        env={**os.environ, **environment},
        capture_output=True,
        text=True,
    )
    if done.returncode:
        raise RuntimeError(done.stderr)
    printed, _, memory = done.stdout.strip().rpartition("\n")
    return printed, int(memory) * BYTES_PER_UNIT / 1e6
