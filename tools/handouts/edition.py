"""The notebooks and pages as students get them: no solutions, and room to work.

Every code cell stays as it is, so nbval's run of the book holds for the edition too.
"""

import re
from collections.abc import Collection

import nbformat
from nbformat import NotebookNode

from tools import editions
from tools.editions import Page
from tools.handouts.pointers import Edition, mend, unlink
from tools.notebooks import Exercise, exercises, tags

GLOSSARY, REFERENCES = "glossary.md", "references.md"
GUIDE = (
    "## How to use these notebooks\n\n"
    "**Run them.** Each chapter is a notebook that stands alone. Open it, and choose "
    "*Run All Cells* from the *Run* menu to see its figures and sliders. The first run "
    "takes some seconds longer, while the solver is compiled. Code that only draws a "
    "figure is folded away; open it if you are curious.\n\n"
    "**Work in them.** The exercises are of four kinds: *tweak* a parameter, *derive* "
    "a result, write *code*, and *discuss*. Under each there is room for your work."
)
ABOUT_BOXES = " Most also have an answer box, which checks your number."


def choose(book: list[Page], chapters: Collection[int] | None, boxes: bool) -> Edition:
    """The chapters, with every notebook that is no chapter, and the two lists."""
    known = sorted({page.chapter for page in book if page.chapter})
    chosen = known if chapters is None else chapters
    if unknown := sorted(set(chosen) - set(known)):
        raise ValueError(
            f"there is no chapter {unknown[0]}: the book has {_listed(known)}"
        )
    notebooks = [page for page in book if page.path.suffix == ".ipynb"]
    kept = [page for page in notebooks if page.chapter in (None, *chosen)]
    for page in kept:
        # Links that a cell prints are out of reach of `mend`.
        code = "\n".join(page.code())
        linked = [p.chapter for p in notebooks if p.chapter and p.path.stem in code]
        if lacking := sorted(set(linked) - set(chosen)):
            raise ValueError(
                f"{page.path.name} prints links to chapters that you left out: "
                f"add {_listed(lacking)}, or leave it out too"
            )
    files = {page.path.name for page in kept} | {GLOSSARY, REFERENCES}
    return Edition(book, files, boxes)


def _listed(chapters: list[int]) -> str:
    return ", ".join(map(str, chapters))


def student_notebook(page: Page, edition: Edition) -> NotebookNode:
    found = exercises(page.notebook)
    if edition.boxes:
        _require_seals(found)
    statements = {each.statement.id: each for each in found}
    notebook = nbformat.from_dict({**page.notebook, "cells": []})
    for cell in nbformat.from_dict(_kept_cells(page, edition)):
        if cell.cell_type == "code":
            cell.outputs, cell.execution_count = [], None
        else:
            cell.source = _student_text(cell.source, page, edition)
        if cell.source.strip():
            notebook.cells.append(cell)
        if cell.id in statements:
            notebook.cells += _room_for(statements[cell.id])
    return notebook


def student_prose(page: Page, edition: Edition) -> list[tuple[str, str]]:
    """Each piece of the page's text that students get, as it was and as it is."""
    if page.path.name not in edition.files:
        return []
    cells = [cell for cell in _kept_cells(page, edition) if cell.cell_type != "code"]
    return [(cell.source, _student_text(cell.source, page, edition)) for cell in cells]


def _kept_cells(page: Page, edition: Edition) -> list[NotebookNode]:
    dropped = {"solution"} if edition.boxes else {"solution", "check"}
    return [cell for cell in page.notebook.cells if dropped.isdisjoint(tags(cell))]


def _student_text(text: str, page: Page, edition: Edition) -> str:
    if page.path.name == REFERENCES:
        # It gives credit for the whole book, so its words stay as they are.
        return unlink(text, edition.files)
    guide = GUIDE + ABOUT_BOXES if edition.boxes else GUIDE
    return mend(editions.with_own_guide(text, guide), page, edition)


def _require_seals(found: list[Exercise]) -> None:
    for each in found:
        if each.check and "Check.sealed(" not in each.check.source:
            raise ValueError(
                f"the box of exercise {each.number} shows its answer: seal it as "
                "docs/chapters.md says, or leave the boxes out"
            )


def _room_for(exercise: Exercise) -> list[NotebookNode]:
    number, name = exercise.number, exercise.number.replace(".", "-")
    code = f"# Your work on exercise {number}"
    text = (
        f"*Your answer to exercise {number}. Double-click here to write, with "
        "mathematics between dollar signs, and press Shift+Enter when you are done.*"
    )
    cells = [nbformat.v4.new_code_cell(code, id=f"work-{name}")]
    if re.match(r".*\((derive|discuss)\)", exercise.statement.source):
        cells.insert(0, nbformat.v4.new_markdown_cell(text, id=f"answer-{name}"))
    return cells


def course_files(edition: Edition) -> dict[str, str]:
    """The text of each notebook and page that the students get, by its name."""
    files = {}
    for page in edition.book:
        name = page.path.name
        if name in (GLOSSARY, REFERENCES):
            files[name] = _student_text(page.prose()[0], page, edition)
        elif name in edition.files:
            files[name] = nbformat.writes(student_notebook(page, edition))
    return files
