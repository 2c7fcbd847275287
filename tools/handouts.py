"""Make the student edition: the notebooks without their answers, as a zip.

python -m tools.handouts [FOLDER]
"""

import argparse
import hashlib
import io
import re
import zipfile
from pathlib import Path

import nbformat
from nbformat import NotebookNode

from tools.notebooks import ROOT, exercises, notebooks, read, tags

NAME = "epidemics-in-a-town"
PAGES = ["glossary.md", "references.md"]
PROJECT_FILES = [
    "LICENSE",
    "LICENSE-TEXT",
    "pyproject.toml",
    "requirements.txt",
    "runtime.txt",
]


def student_notebook(path: Path, shipped: set[str]) -> NotebookNode:
    notebook = read(path)
    statements = {each.statement.id: each.number for each in exercises(notebook)}
    cells = []
    for cell in notebook.cells:
        if {"check", "solution"}.intersection(tags(cell)):
            continue
        if cell.cell_type == "code":
            cell.outputs, cell.execution_count = [], None
        else:
            cell.source = _unlink_missing(cell.source, shipped)
        cells.append(cell)
        if cell.id in statements:
            prompt = f"# Your work on exercise {statements[cell.id]}"
            cells.append(nbformat.v4.new_code_cell(prompt, id=f"work-{len(cells)}"))
    notebook.cells = cells
    return notebook


def _unlink_missing(text: str, shipped: set[str]) -> str:
    return re.sub(
        r"\[([^\]]*)\]\(([\w-]+\.(?:md|ipynb))\)",
        lambda link: link[0] if link[2] in shipped else link[1],
        text,
    )


def contents() -> dict[str, bytes]:
    """Every file of the student edition, by its name in the zip."""
    shipped = {path.name for path in notebooks()} | set(PAGES)
    files = {name: (ROOT / name).read_bytes() for name in PROJECT_FILES}
    for name in ("README.md", "start.py"):
        files[name] = (ROOT / "tools" / "student_edition" / name).read_bytes()
    for path in (ROOT / "seirs_lib").rglob("*"):
        if path.is_file() and "__pycache__" not in path.parts:
            files[path.relative_to(ROOT).as_posix()] = path.read_bytes()
    for name in PAGES:
        files[f"notebooks/{name}"] = (ROOT / "book" / name).read_bytes()
    for path in notebooks():
        text = nbformat.writes(student_notebook(path, shipped))
        files[f"notebooks/{path.name}"] = text.encode()
    return files


def write_zip(folder: Path) -> Path:
    """Write the zip under a name taken from its contents. Nothing is replaced."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, data in sorted(contents().items()):
            entry = zipfile.ZipInfo(f"{NAME}/{name}")
            entry.external_attr = 0o100644 << 16
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
    data = buffer.getvalue()
    path = folder / f"{NAME}-{hashlib.sha256(data).hexdigest()[:8]}.zip"
    if path.exists() and path.read_bytes() != data:
        raise FileExistsError(f"{path} has been edited since it was made: move it away")
    folder.mkdir(parents=True, exist_ok=True)
    path.write_bytes(data)
    return path


def main() -> None:
    parser = argparse.ArgumentParser(description="Make the student edition.")
    parser.add_argument("folder", nargs="?", type=Path, default=Path("_build"))
    try:
        print(f"The student edition is {write_zip(parser.parse_args().folder)}")
    except OSError as error:
        raise SystemExit(str(error)) from None


if __name__ == "__main__":
    main()
