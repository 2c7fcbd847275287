"""Run notebooks and store their outputs, and what their solutions print.

python -m tools.refresh [NOTEBOOK ...]
"""

import argparse
import os
import re
import tempfile
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError
from nbformat import NotebookNode

from seirs_lib._display import FORM_VARIABLE
from tools.notebooks import WORKING, notebooks, read, tags


def refresh(path: Path) -> None:
    """Rewrite `path` with fresh outputs. If a cell fails, it is left as it was."""
    notebook = read(path)
    length = len(notebook.cells)
    solutions = [cell for cell in notebook.cells if "solution" in tags(cell)]
    for cell in solutions:
        for block in WORKING.finditer(cell.source):
            # In a copy of the namespace: a solution may rely on its chapter only.
            source = f"exec({block['code']!r}, dict(globals()))"
            notebook.cells.append(nbformat.v4.new_code_cell(source))

    with tempfile.TemporaryDirectory() as folder:
        client = NotebookClient(
            notebook, record_timing=False, coalesce_streams=True, timeout=600
        )
        client.execute(cwd=folder, env={**os.environ, FORM_VARIABLE: "still"})

    results = iter(notebook.cells[length:])

    def with_output(block: re.Match[str]) -> str:
        printed = _printed(next(results))
        code = f"```python\n{block['code']}\n```"
        return f"{code}\n\n```text\n{printed}\n```" if printed else code

    for cell in solutions:
        cell.source = WORKING.sub(with_output, cell.source)
    del notebook.cells[length:]
    notebook.metadata.pop("widgets", None)
    notebook.metadata.language_info = {"name": "python", "pygments_lexer": "ipython3"}
    nbformat.write(notebook, path)


def _printed(cell: NotebookNode) -> str:
    return "".join(
        out.text for out in cell.outputs if out.get("name") == "stdout"
    ).rstrip()


def main() -> None:
    parser = argparse.ArgumentParser(description="Store fresh outputs in notebooks.")
    parser.add_argument("notebook", nargs="*", type=Path, help="default: all of them")
    for path in parser.parse_args().notebook or notebooks():
        if not path.is_file():
            parser.error(f"there is no notebook at {path}")
        print(f"Running {path.name}", flush=True)
        try:
            refresh(path)
        except CellExecutionError as error:
            raise SystemExit(f"{error}\n{path} is unchanged.") from None


if __name__ == "__main__":
    main()
