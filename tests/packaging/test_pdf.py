"""The PDFs, as another program reads them back."""

import base64
import importlib.util
import re
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import nbformat
import pypdfium2
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output
from PIL import Image

from tests.built_site import built_site
from tools import editions
from tools.notebooks import ROOT, WORKING, exercises, tags
from tools.pdf import __main__ as command_line
from tools.pdf import stills, volumes
from tools.pdf.typeset import CannotTypeset, typeset
from tools.site import downloads

# With the site's tests, so that the PDFs are made once, and one worker waits for it.
pytestmark = pytest.mark.xdist_group("site")

BOOK = editions.contents()
EXERCISES = [each for page in BOOK for each in exercises(page.notebook)]
MM = 72 / 25.4


class Pdf:
    def __init__(self, data):
        self.document = pypdfium2.PdfDocument(data)
        self.pages = [page.get_textpage() for page in self.document]
        self.texts = [page.get_text_range() for page in self.pages]
        self.letters = squeezed("".join(self.texts))
        self.bookmarks = {
            mark.get_title(): mark.get_dest().get_index() + 1
            for mark in self.document.get_toc()
        }

    def overhangs(self):
        """Text in the side or bottom margins, but for hung commas and page numbers."""
        middle, found = self.document[0].get_width() / 2, []
        for number, page in enumerate(self.pages, 1):
            for box in map(page.get_rect, range(page.count_rects())):
                wide = max(middle - box[0], box[2] - middle) > 77 * MM
                if wide or box[1] < 23 * MM:
                    found.append((number, page.get_text_bounded(*box)))
        return [(number, text) for number, text in found if text != str(number)]


def squeezed(text):
    return re.sub(r"[\s\u200b]", "", text)


@pytest.fixture(scope="module")
def pdfs():
    """The book, its exercises and their solutions. A built site has the first."""
    others = [typeset(make()) for make in volumes.VOLUMES[1:]]
    if site := built_site():
        book = (site / downloads.FOLDER / downloads.PDF).read_bytes()
    else:
        book = typeset(volumes.book())
    return [Pdf(data) for data in [book, *others]]


def test_contents_bookmarks_and_page_numbers_agree(pdfs):
    for pdf in pdfs:
        listed = squeezed("".join(pdf.texts[1:7]))
        for page in BOOK:
            if exercises(page.notebook):
                title = page.title.replace("'", "’")
                number = pdf.bookmarks[title]
                text = squeezed(pdf.texts[number - 1])
                assert text.startswith(squeezed(title)) and text.endswith(str(number))
                assert f"{squeezed(title)}{number}" in listed
    assert {page.part for page in BOOK if page.part} <= set(pdfs[0].bookmarks)


def test_mathematics_is_typeset_and_no_markup_shows(pdfs):
    for pdf in pdfs:
        assert "𝛽" in pdf.letters
        assert not re.findall(r"\$\w|<details|</summary|<!--|\.ipynb\)", pdf.letters)


def test_nothing_passes_the_margin(pdfs):
    assert [pdf.overhangs() for pdf in pdfs] == [[], [], []]


def test_every_line_of_code_is_there(pdfs):
    book, _, solutions = pdfs
    for cell in (cell for page in BOOK for cell in page.notebook.cells):
        if cell.cell_type == "code" and not tags(cell):
            for line in cell.source.splitlines():
                assert squeezed(line) in book.letters
    for exercise in EXERCISES:
        for block in WORKING.finditer(exercise.solution.source):
            for line in f"{block['code']}\n{block['output'] or ''}".splitlines():
                assert squeezed(line) in solutions.letters


def test_every_figure_is_on_the_page_of_its_caption(pdfs):
    book, seen = pdfs[0], []
    for page, text in zip(book.document, book.texts, strict=True):
        captions = re.findall(r"(?m)^Figure (\w+\.\d+)(?:\. +\S| \()", text)
        images = page.get_objects([pypdfium2.raw.FPDF_PAGEOBJ_IMAGE])
        assert len(list(images)) == len(captions), text
        seen += captions
    prose = "\n".join(text for page in BOOK for text in page.prose())
    assert seen == re.findall(r"(?m)^\*\*Figure (\w+\.\d+)", prose)


def test_only_the_third_has_solutions_and_none_has_a_key(pdfs):
    for pdf, solved in zip(pdfs, [False, False, True], strict=True):
        assert not re.search(r"box\.hint|Check\.sealed|answerboxmarks", pdf.letters)
        for exercise in EXERCISES:
            assert f"Exercise{exercise.number}:" in pdf.letters
            lines = re.findall(r"(?m)^print\(.{40,}", exercise.solution.source)
            prints = [squeezed(line) in pdf.letters for line in lines]
            assert not prints or all(prints) == solved, exercise.number


def test_an_explorer_shows_its_setting_and_asks_for_no_kernel(pdfs):
    letters = pdfs[0].letters
    assert "transmissionβ:0.5testingα:0.1vaccinationω:0" in letters
    assert "Runthiscell" not in letters and "rocket" not in letters


def test_a_slider_is_shown_as_the_explorer_shows_it_or_not_at_all():
    earlier = "sizes = {'few': 4, 'everyone': None}\nkinds = {k: 0 for k in found}"
    cell = (
        "more = {'d': Slider('days', 0, 60, 20, start=40)}\n"
        "Explorer(view, q=Choice('q', sizes, start=None),"
        " e=Choice('E0', {f'1e{n}': n for n in range(-7, -2)}, start=-5),"
        " k=Choice('kind', kinds, start=0), r=Choice('R0', [1, 2], start=usual.r0),"
        " **more)"
    )
    assert dict(stills.sliders(cell, [earlier, cell])) == {
        "q": "everyone",
        "E0": "1e-5",
        "days": "40",
    }


@pytest.fixture
def small_book(tmp_path):
    def write(*cells):
        (tmp_path / "_toc.yml").write_text("format: jb-book\nroot: only")
        (tmp_path / "_config.yml").write_text('title: A "small" book #1')
        notebook = new_notebook(cells=[new_markdown_cell("# 1. Only"), *cells])
        nbformat.write(notebook, tmp_path / "only.ipynb")
        return volumes.book(tmp_path)

    return write


def test_what_is_too_wide_is_fitted_and_text_stays_text(small_book):
    code = f'name = "{"w" * 200}"  # ] #panic() \\ ``` $\n{"1 + " * 60}1'
    printed = new_output("stream", text="#" * 300 + "\n" + "1.234  " * 15)
    wide = "+".join(f"x_{{{k}}}" for k in range(30))
    volume = small_book(
        new_code_cell(code, outputs=[printed]),
        new_markdown_cell(f"$$\n{wide}\n- y\n$$\n\nA #panic() costs @5 [a] // b"),
    )
    pdf = Pdf(typeset(volume, "letter"))
    assert pdf.document[0].get_size() == (612, 792)
    assert pdf.overhangs() == []
    for text in (code, printed.text, "A #panic() costs @5 [a] // b", "29−𝑦"):
        assert squeezed(text) in pdf.letters


def test_the_command_writes_each_volume_on_the_chosen_paper(
    small_book, tmp_path, monkeypatch
):
    monkeypatch.setattr(command_line, "VOLUMES", [small_book])
    monkeypatch.setattr(sys, "argv", ["", str(tmp_path / "out"), "--paper", "Letter"])
    command_line.main()
    (path,) = (tmp_path / "out").glob("*.pdf")
    assert Pdf(path.read_bytes()).document[0].get_size() == (612, 792)


def test_a_bracket_stays_clear_of_its_function_and_a_number_stays_whole(small_book):
    maths = r"$$\mathrm{W}\!\left(\frac{\mathrm{Z}}{b}\right) = 490{,}000$$"
    pdf = Pdf(typeset(small_book(new_markdown_cell(maths))))
    page = pdf.pages[-1]
    name, inside = (page.get_charbox(page.search(s).get_next()[0]) for s in "WZ")
    assert inside[0] - name[2] > 2 * MM
    assert "490,000" in pdf.texts[-1]


def test_a_picture_beside_the_page_or_pasted_into_it_is_printed(small_book, tmp_path):
    Image.new("RGB", (3000, 50)).save(tmp_path / "my map.png")
    pasted = base64.b64encode((tmp_path / "my map.png").read_bytes()).decode()
    cell = new_markdown_cell("![a](my%20map.png)\n\n![b](attachment:b.png)")
    cell.attachments = {"b.png": {"image/png": pasted}}
    page = Pdf(typeset(small_book(cell))).document[2]
    assert len(list(page.get_objects([pypdfium2.raw.FPDF_PAGEOBJ_IMAGE]))) == 2
    with pytest.raises(ValueError, match="only.ipynb shows lost.png"):
        small_book(new_markdown_cell("![a](lost.png)"))


def test_a_figure_that_was_never_drawn_is_named(small_book):
    cells = new_code_cell("plt.show()"), new_markdown_cell("**Figure 1.1.** A wave.")
    with pytest.raises(ValueError, match=r"Figure 1\.1 has no stored.*make refresh"):
        small_book(*cells)


def test_maths_that_cannot_be_set_is_named(small_book):
    with pytest.raises(CannotTypeset, match=r"(?s)only\.ipynb.*nosuchcommand"):
        typeset(small_book(new_markdown_cell(r"$\nosuchcommand{x}$")))


def test_without_typst_the_message_says_what_to_install(small_book, monkeypatch):
    real = importlib.util.find_spec
    monkeypatch.setattr(importlib.util, "find_spec", lambda n: n != "typst" and real(n))
    with pytest.raises(CannotTypeset, match="need typst.*requirements-pdf.txt"):
        typeset(small_book())
    assert set(downloads.make(ROOT)) == {downloads.WITH_BOXES, downloads.WITHOUT_BOXES}


@pytest.mark.scheduled  # It builds a site twice.
def test_the_site_offers_what_it_could_make_and_nothing_stale(project):
    toc = "format: jb-book\nroot: book/handouts.md"
    (project / "_toc.yml").write_text(toc, encoding="utf-8")
    command = [shutil.which("jupyter-book", path=Path(sys.executable).parent), "build"]
    site = project / "_build" / "html"

    def offered():
        subprocess.run([*command, project, "--all", "-W", "-q"], check=True)
        page = (site / "book" / "handouts.html").read_text(encoding="utf-8")
        links = re.findall(r'href="(\.\./downloads/[^"]+)"', page)
        files = [(site / "book" / link).resolve() for link in links]
        assert set(files) == set((site / "downloads").iterdir())
        return files

    pdf, *zips = offered()
    assert "Print and the student edition" in Pdf(pdf.read_bytes()).bookmarks
    assert [zipfile.ZipFile(path).testzip() for path in zips] == [None, None]
    with open(project / "book" / "handouts.md", "a", encoding="utf-8") as page:
        page.write("\n$\\nosuchcommand$\n")
    assert offered() == zips
