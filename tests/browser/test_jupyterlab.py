import json
import os
import re
import shutil
import subprocess
import sys
import time

import pytest
from playwright.sync_api import expect

from tools.notebooks import ROOT

NOTEBOOK = "01-seirs-model.ipynb"


@pytest.fixture
def lab(browser, tmp_path):
    """A chapter, open in a real JupyterLab that has its own settings."""
    (tmp_path / "work").mkdir()
    shutil.copy(ROOT / "book" / NOTEBOOK, tmp_path / "work")
    settings = tmp_path / "config/lab/user-settings/@jupyterlab/notebook-extension"
    settings.mkdir(parents=True)
    # Otherwise only the cells on screen are in the page.
    (settings / "tracker.jupyterlab-settings").write_text('{"windowingMode": "none"}')
    server = subprocess.Popen(
        [
            *(sys.executable, "-m", "jupyterlab", "--no-browser", "--allow-root"),
            "--ip=127.0.0.1",
            "--LabApp.expose_app_in_browser=True",
            "--LabApp.news_url=",
            "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
            "--LabApp.extension_manager=readonly",
        ],
        cwd=tmp_path / "work",
        env={
            **os.environ,
            "JUPYTER_CONFIG_DIR": str(tmp_path / "config"),
            "JUPYTER_RUNTIME_DIR": str(tmp_path / "runtime"),
        },
    )
    page = browser.new_page(viewport={"width": 1280, "height": 900})
    try:
        for _ in range(600):
            if list(tmp_path.glob("runtime/jpserver-*.html")):
                break
            time.sleep(0.1)
        (file,) = tmp_path.glob("runtime/jpserver-*.json")
        about = json.loads(file.read_text())
        page.goto(f"{about['url']}lab/tree/{NOTEBOOK}?token={about['token']}")
        yield page
    finally:
        page.close()
        server.terminate()
        server.wait(60)


def test_a_chapter_reads_well_unrun_and_plays_when_run(lab):
    slow = {"timeout": 120_000}
    solutions = lab.locator(".jp-RenderedMarkdown details")
    expect(solutions).to_have_count(6, **slow)
    expect(lab.locator(".jp-RenderedImage img")).to_have_count(3)
    expect(lab.locator(".jp-RenderedMarkdown details[open]")).to_have_count(0)
    expect(solutions.get_by_text("5.83 days")).to_be_hidden()
    expect(lab.get_by_text("That counts recovery only")).to_be_hidden()
    prose = lab.locator(".jp-RenderedMarkdown")
    expect(prose.filter(has_text=re.compile(r"\$|\*\*|```|\]\("))).to_have_count(
        0, **slow
    )
    expect(lab.locator("mjx-merror")).to_have_count(0)

    lab.wait_for_function(
        "jupyterapp.shell.currentWidget?.sessionContext?.kernelDisplayStatus == 'idle'",
        **slow,
    )
    lab.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
    expect(lab.locator(".check")).to_have_count(4, **slow)
    expect(
        lab.locator("[data-mime-type='application/vnd.jupyter.stderr']")
    ).to_have_count(0)

    picture = lab.locator(".explorer img")
    before = picture.get_attribute("src")
    lab.locator(".explorer .noUi-handle").first.press("ArrowLeft")
    expect(picture).not_to_have_attribute("src", before)
    expect(lab.locator(".explorer")).not_to_contain_text("115,624")

    check = lab.locator(".check").nth(1)
    for typed, reply in (("14", "recovery only"), ("5.83", "Right.")):
        check.locator("input").fill(typed)
        check.get_by_role("button").click()
        expect(check).to_contain_text(reply)
    solutions.nth(1).locator("summary").click()
    expect(solutions.get_by_text("5.83 days")).to_be_visible()
