"""Find the book's pages, and the exercises inside a notebook."""

import dataclasses
import re
from pathlib import Path

import nbformat
import yaml
from nbformat import NotebookNode

ROOT = Path(__file__).resolve().parent.parent

# A solution's code, and under it what that code prints.
WORKING = re.compile(
    r"```python\n(?P<code>.*?)\n```(?:\n\n```text\n(?P<output>.*?)\n```)?", re.S
)


@dataclasses.dataclass
class Exercise:
    """A statement, then an answer box if it has one, then a solution."""

    number: str
    statement: NotebookNode
    check: NotebookNode | None = None
    solution: NotebookNode | None = None


def pages(root: Path = ROOT) -> list[Path]:
    """Every page, in the order of the table of contents."""
    toc = yaml.safe_load((root / "_toc.yml").read_text(encoding="utf-8"))
    names = [toc["root"]]
    names += [entry["file"] for part in toc["parts"] for entry in part["chapters"]]
    return [root / name for name in names]


def notebooks(root: Path = ROOT) -> list[Path]:
    return [page for page in pages(root) if page.suffix == ".ipynb"]


def read(path: Path) -> NotebookNode:
    return nbformat.read(path, as_version=4)


def tags(cell: NotebookNode) -> list[str]:
    return cell.metadata.get("tags", [])


def exercises(notebook: NotebookNode) -> list[Exercise]:
    found: list[Exercise] = []
    for cell in notebook.cells:
        if heading := re.match(r"### Exercise (\d+\.\d+)", cell.source):
            found.append(Exercise(heading[1], cell))
        for role in {"check", "solution"}.intersection(tags(cell)):
            if not found:
                raise ValueError(
                    f"cell {cell.id} is tagged {role!r}, but no '### Exercise N.M' "
                    "heading comes before it"
                )
            setattr(found[-1], role, cell)
    return found
