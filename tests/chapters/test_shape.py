"""What every chapter must have. docs/chapters.md describes it."""

import contextlib
import io
import itertools
import re
import subprocess
import sys

import nbformat
import pytest

from tools.notebooks import ROOT, WORKING, exercises, notebooks, pages, read, tags

ALL = pytest.mark.parametrize("path", notebooks(), ids=lambda path: path.stem)
NUMBERED = [path for path in notebooks() if path.name[0].isdigit()]
TEACHING = [path for path in NUMBERED if "conclusions" not in path.name]
CHAPTERS = pytest.mark.parametrize("path", TEACHING, ids=lambda path: path.stem)


def prose(path):
    if path.suffix == ".md":
        return path.read_text(encoding="utf-8")
    return "\n".join(c.source for c in read(path).cells if c.cell_type == "markdown")


def sittings(path):
    """All the pages of its chapter, whose numbers run on from one to the next."""
    return [page for page in NUMBERED if page.name[:2] == path.name[:2]] or [path]


def test_every_file_of_the_book_is_in_the_contents():
    assert set(pages()) == {*ROOT.glob("book/*.ipynb"), *ROOT.glob("book/*.md")}


def test_the_course_has_enough_exercises():
    found = [each for path in TEACHING for each in exercises(read(path))]
    assert len(found) >= 100
    assert sum(bool(WORKING.search(each.solution.source)) for each in found) >= 90
    assert sum(each.check is not None for each in found) >= 75


@CHAPTERS
def test_chapter_shape(path, chapter):
    text, found = prose(path), exercises(read(path))
    assert re.search(r"\*\*[^*]+\?\*\*", read(path).cells[0].source)
    for part in (
        "be able to",
        "Predict, then move",
        "## Summary",
        "## Further reading",
    ):
        assert part in text
    assert chapter(path.name).explorers
    assert len(found) >= 5 and sum(each.check is not None for each in found) >= 3
    whole = [each for page in sittings(path) for each in exercises(read(page))]
    numbers = [f"{int(path.name[:2])}.{k + 1}" for k in range(len(whole))]
    assert [each.number for each in whole] == numbers
    kinds = {re.search(r"\((\w+)\)\n", each.statement.source)[1] for each in found}
    assert kinds == {"tweak", "derive", "code", "discuss"}
    assert all(each.solution.source.startswith("<details>\n") for each in found)


@CHAPTERS
def test_solutions_print_what_they_show_and_pass_their_check(path, chapter):
    ran = chapter(path.name)
    for exercise in exercises(read(path)):
        printed = io.StringIO()
        blocks = list(WORKING.finditer(exercise.solution.source))
        for block in blocks:
            with contextlib.redirect_stdout(printed):
                exec(block["code"], dict(ran.names))
        shown = "\n".join(block["output"] or "" for block in blocks)
        assert printed.getvalue().rstrip() == shown, exercise.number
        if exercise.check:
            check = ran.results[exercise.check.id]
            numbers = re.findall(r"-?\d[\d,]*\d(?:\.\d+)?|-?\d(?:\.\d+)?", shown)
            assert "Right." in map(check.feedback, numbers), exercise.number
            assert check._hints, f"{exercise.number} has no hint"
            assert exercise.check.metadata["jupyter"]["source_hidden"]


@CHAPTERS
def test_each_box_is_sealed_with_what_its_key_computes(path, chapter):
    ran = chapter(path.name)
    for exercise in (each for each in exercises(read(path)) if each.check):
        assert "Check.sealed(" in exercise.check.source, exercise.number
        names = dict(ran.names)
        exec(exercise.key, names)
        sealed, made = (
            [box.question, *itertools.chain(*box._key().bands()[: 1 + len(box._hints)])]
            for box in (ran.results[exercise.check.id], names["box"])
        )
        close = [
            pytest.approx(x, rel=1e-3) if isinstance(x, float) else x for x in made
        ]
        assert sealed == close, "make refresh"


def test_solutions_pass_ruff(tmp_path):
    for exercise in (each for path in TEACHING for each in exercises(read(path))):
        blocks = [block["code"] for block in WORKING.finditer(exercise.solution.source)]
        for k, code in enumerate(filter(None, [*blocks, exercise.key])):
            name = f"exercise_{exercise.number.replace('.', '_')}_block_{k}.py"
            (tmp_path / name).write_text(f"{code}\n", encoding="utf-8")
    assert len(list(tmp_path.iterdir())) > 100
    # Undefined names come from the chapter; the tests above would catch a real one.
    options = ["--config", "pyproject.toml", "--ignore", "F821,ANN,I,E402"]
    command = [sys.executable, "-m", "ruff", "check", "--no-cache", *options, tmp_path]
    subprocess.run(command, check=True, cwd=ROOT)


@ALL
def test_stored_outputs_are_complete_and_need_no_kernel(path):
    cells = [cell for cell in read(path).cells if cell.cell_type == "code"]
    assert tags(cells[0])[0] == "setup" and 'SOURCE = ""' in cells[0].source
    assert [cell.execution_count for cell in cells] == list(range(1, len(cells) + 1))
    for output in (output for cell in cells for output in cell.outputs):
        assert output.get("name") != "stderr"
        assert not any("widget" in kind for kind in output.get("data", {})), (
            "make refresh"
        )


@ALL
def test_every_figure_has_alt_text_and_a_numbered_caption(path):
    numbers = []
    cells = [cell for page in sittings(path) for cell in read(page).cells]
    for cell, following in itertools.pairwise(cells):
        if any("image/png" in out.get("data", {}) for out in cell.get("outputs", [])):
            assert "Explorer(" in cell.source or cell.metadata["mystnb"]["image"]["alt"]
            numbers.append(int(re.match(r"\*\*Figure \w+\.(\d+)", following.source)[1]))
    assert numbers == list(range(1, len(numbers) + 1))


@ALL
def test_every_figure_labels_its_axes(path, chapter):
    for figure in chapter(path.name).figures:
        axes = [
            ax for ax in figure.axes if ax.axison and ax.get_label() != "<colorbar>"
        ]
        if axes:
            assert all(ax.get_xlabel() for ax in axes[-1:]) and axes[0].get_ylabel()


def test_mentions_of_exercises_and_figures_exist():
    book = "\n".join(map(prose, pages()))
    for kind, number in re.findall(r"(?i)(exercise|figure) (\d+\.\d+)", book):
        assert (
            f"### Exercise {number}:" in book
            if kind.lower() == "exercise"
            else f"**Figure {number}" in book
        )
    for number in range(1, 12):
        assert f"** (the paper's figure {number})" in book


@ALL
@pytest.mark.filterwarnings("error")
def test_explorers_work_at_every_combination_of_end_stops(path, chapter):
    for explorer in chapter(path.name).explorers:
        row, _, *sliders, reset = explorer._widget().children
        pictures = set()
        for ends in itertools.product(*([0, len(s.options) - 1] for s in sliders)):
            for slider, end in zip(sliders, ends, strict=True):
                slider.index = end
            pictures.add(tuple(bytes(image.value) for image in row.children))
        reset.click()
        assert len(pictures) > len(sliders)


@CHAPTERS
def test_each_prediction_has_its_answer_folded_away(path):
    text = prose(path)
    asked = len(re.findall(r"\*\*Predict", text))
    assert text.count("<summary>What happens</summary>") == asked


@pytest.mark.parametrize("path", NUMBERED, ids=lambda path: path.stem)
def test_further_reading_has_two_sources_besides_the_paper(path):
    items = prose(path).partition("## Further reading")[2].split("\n- ")[1:]
    assert sum("](" in item and "[the paper]" not in item for item in items) >= 2


def test_nbval_catches_a_wrong_stored_number(tmp_path):
    notebook = read(TEACHING[0])
    printing = ["beta  = 0.50" in str(cell.get("outputs")) for cell in notebook.cells]
    del notebook.cells[printing.index(True) + 1 :]
    wrong = nbformat.writes(notebook).replace(
        "beta  = 0.50 per day", "beta  = 0.51 per day"
    )
    (tmp_path / "wrong.ipynb").write_text(wrong, encoding="utf-8")
    options = ["--nbval", "-p", "tests.chapters.kernel", f"--rootdir={tmp_path}"]
    command = [sys.executable, "-m", "pytest", *options, tmp_path / "wrong.ipynb"]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert "1 failed" in done.stdout and "0.51 per day" in done.stdout
