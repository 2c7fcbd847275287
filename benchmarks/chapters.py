"""Time and memory of each notebook in a new kernel, with nothing compiled yet."""

import tempfile

from benchmarks.measure import in_new_process, timed
from tools.notebooks import notebooks


def main() -> None:
    for path in notebooks():
        with tempfile.TemporaryDirectory() as folder:
            code = (
                "import nbclient, nbformat\n"
                f"nbclient.execute(nbformat.read({str(path)!r}, 4), cwd={folder!r})"
            )
            seconds, (_, megabytes) = timed(
                in_new_process, code, NUMBA_CACHE_DIR=folder
            )
        print(f"{path.stem:32} {seconds:3.0f} s {megabytes:4.0f} MB", flush=True)
