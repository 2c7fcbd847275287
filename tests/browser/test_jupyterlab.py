import json
import os
import re
import shutil
import subprocess
import sys
import time

import pytest
from playwright.sync_api import expect

from tools.notebooks import ROOT, exercises, notebooks, read

pytestmark = pytest.mark.xdist_group("jupyterlab")
SLOW = {"timeout": 240_000}
FIRST = ROOT / "book" / "01-seirs-model.ipynb"
PICTURES = "e => [...e.querySelectorAll('img')].map(image => image.src).join()"
PANEL = "window.jupyterapp?.shell.currentWidget"


@pytest.fixture(scope="module")
def server(browser, tmp_path_factory):
    """A real JupyterLab with its own settings: its folder, address and token."""
    home = tmp_path_factory.mktemp("lab")
    (home / "work").mkdir()
    settings = home / "config/lab/user-settings/@jupyterlab/notebook-extension"
    settings.mkdir(parents=True)
    # Otherwise only the cells on screen are in the page.
    (settings / "tracker.jupyterlab-settings").write_text('{"windowingMode": "none"}')
    process = subprocess.Popen(
        [
            *(sys.executable, "-m", "jupyterlab", "--no-browser", "--allow-root"),
            "--ip=127.0.0.1",
            "--LabApp.expose_app_in_browser=True",
            "--LabApp.news_url=",
            "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
            "--LabApp.extension_manager=readonly",
            f"--NotebookNotary.data_dir={home}",
        ],
        cwd=home / "work",
        env={
            **os.environ,
            "JUPYTER_CONFIG_DIR": str(home / "config"),
            "JUPYTER_RUNTIME_DIR": str(home / "runtime"),
        },
    )
    try:
        for _ in range(600):
            if list(home.glob("runtime/jpserver-*.html")):
                break
            time.sleep(0.1)
        (file,) = home.glob("runtime/jpserver-*.json")
        about = json.loads(file.read_bytes())
        yield home / "work", about["url"], about["token"]
    finally:
        process.terminate()
        process.wait(60)


@pytest.fixture
def lab(browser, server):
    """Give it a notebook. It opens a fresh copy, and waits for the kernel."""
    work, url, token = server
    page = browser.new_page(viewport={"width": 1280, "height": 900})

    def open_notebook(path, copy=True):
        if copy:
            shutil.copy(path, work)
        page.goto(f"{url}lab/tree/{path.name}?reset&token={token}")
        status = f"{PANEL}?.sessionContext?.kernelDisplayStatus"
        page.wait_for_function(f"{status} == 'idle'", **SLOW)
        return page

    yield open_notebook
    page.evaluate(f"{PANEL}?.sessionContext?.shutdown()")
    page.close()


def command(page, name):
    page.evaluate("async name => { await jupyterapp.commands.execute(name) }", name)


@pytest.mark.scheduled  # The next test runs one of them every time.
@pytest.mark.parametrize("path", notebooks(), ids=lambda path: path.stem)
def test_a_notebook_reads_well_unrun_and_plays_when_run(path, lab):
    page, cells = lab(path), read(path).cells
    stored = [out.get("data", {}) for cell in cells for out in cell.get("outputs", [])]
    pictures = sum("image/png" in data for data in stored)
    explorers = sum("for the sliders" in data.get("text/plain", "") for data in stored)
    boxes = sum(bool(each.check) for each in exercises(read(path)))
    prose = page.locator(".jp-MarkdownCell .jp-RenderedMarkdown")
    expect(prose).to_have_count(sum(c.cell_type == "markdown" for c in cells), **SLOW)
    expect(page.locator(".jp-RenderedImage img")).to_have_count(pictures, **SLOW)
    expect(prose.locator("details[open]")).to_have_count(0)
    raw = prose.locator("p, li, td").filter(has_text=re.compile(r"\$|```|\]\("))
    expect(raw).to_have_count(0, **SLOW)

    command(page, "notebook:run-all-cells")
    expect(page.locator(".check")).to_have_count(boxes, **SLOW)
    expect(page.locator(".explorer")).to_have_count(explorers, **SLOW)
    errors = "[data-mime-type='application/vnd.jupyter.stderr'], mjx-merror"
    expect(page.locator(f"{errors}, .not-running:visible")).to_have_count(0)
    for explorer in page.locator(".explorer").all():
        before = explorer.evaluate(PICTURES)
        handle = explorer.locator(".noUi-handle").first
        at_start = float(handle.get_attribute("aria-valuenow")) == 0
        handle.press("ArrowRight" if at_start else "ArrowLeft")
        page.wait_for_function(
            f"([e, old]) => ({PICTURES})(e) !== old",
            arg=[explorer.element_handle(), before],
        )


def test_a_box_runs_unseen_and_a_saved_notebook_says_what_to_run(lab):
    page = lab(FIRST)
    cell = page.locator(".jp-CodeCell", has_text="Answer box for exercise 1.2")
    cell.locator(".jp-InputPlaceholder .jp-Placeholder-content").click()
    expect(cell.locator(".cm-content")).to_be_visible()
    assert not re.search("usual|recovery", cell.inner_text())

    command(page, "notebook:run-all-cells")
    check = cell.locator(".check")
    for typed, reply in (("14", "recovery only"), ("5,83 days", "Right. Read as 5.83")):
        check.locator("input").fill(typed, **SLOW)
        check.get_by_role("button").click()
        expect(check).to_contain_text(reply)

    page.evaluate(f"async () => {{ await {PANEL}.context.save() }}")
    page.evaluate(f"{PANEL}.sessionContext.shutdown()")
    page = lab(FIRST, copy=False)
    dead = page.get_by_text("model not found")
    expect(dead).to_have_count(5, **SLOW)
    expect(dead.locator("visible=true")).to_have_count(0)
    expect(page.locator(".not-running:visible")).to_have_count(5)
    expect(page.locator(".not-running img")).to_be_visible()
    expect(cell).to_contain_text("Run this cell to check your answer")
