import re
import subprocess
import sys
from pathlib import Path

import pytest
import yaml
from bs4 import BeautifulSoup

from tools.notebooks import ROOT, notebooks, pages, read
from tools.site.launch import Repository, find_repository, write_colab_copies
from tools.site.standalone import write_standalone_copies

PAGE = "book/01-seirs-model"


def build(project, url):
    """Build one page, without running it, and return its outside links."""
    config = yaml.safe_load((project / "_config.yml").read_bytes())
    config["repository"]["url"] = url
    config["execute"]["execute_notebooks"] = "off"
    (project / "_config.yml").write_text(yaml.safe_dump(config))
    part = {"caption": "One", "chapters": [{"file": f"{PAGE}.ipynb"}]}
    toc = {"format": "jb-book", "root": "book/glossary.md", "parts": [part]}
    (project / "_toc.yml").write_text(yaml.safe_dump(toc))
    command = [Path(sys.executable).with_name("jupyter-book"), "build", "."]
    subprocess.run(command, cwd=project, check=True, capture_output=True)
    page = BeautifulSoup(
        (project / f"_build/html/{PAGE}.html").read_bytes(), "html.parser"
    )
    return {link["href"] for link in page.select("a[href^=http]")}


def test_the_repository_is_the_setting_or_else_the_host():
    hosted = {"GITHUB_REPOSITORY": "c/d"}
    assert find_repository("https://github.com/a/b.git", "x", hosted) == Repository(
        "a/b", "x"
    )
    assert find_repository("", "x", hosted) == Repository("c/d", "x")
    assert find_repository("", "x", {}) is None


@pytest.mark.scheduled
def test_buttons_lead_to_the_repository(project, monkeypatch):
    monkeypatch.setenv("GITHUB_REPOSITORY", "a/b")
    copy = "colab/01-seirs-model.ipynb"
    assert build(project, "") == {
        "https://github.com/a/b",
        f"https://mybinder.org/v2/gh/a/b/main?urlpath=lab/tree/{PAGE}.ipynb",
        f"https://colab.research.google.com/github/a/b/blob/gh-pages/{copy}",
    }
    set_up = read(project / "_build/html" / copy).cells[1].source
    assert "SOURCE = 'git+https://github.com/a/b@main'" in set_up


@pytest.mark.scheduled
def test_without_a_repository_there_are_no_buttons(project, monkeypatch):
    monkeypatch.delenv("GITHUB_REPOSITORY", raising=False)
    assert build(project, "") == set()
    assert not (project / "_build/html/colab").exists()


def test_a_downloaded_notebook_runs_without_the_library(bare_python, tmp_path):
    write_standalone_copies(None, ROOT, tmp_path)
    cells = read(tmp_path / "_sources" / "book" / "03-reproductive-number.ipynb").cells
    first = [cell.source for cell in cells if cell.cell_type == "code"][:3]
    ending = "import seirs_lib; print(seirs_lib.__file__)"
    (tmp_path / "cells.py").write_text("\n".join([*first, ending]), encoding="utf-8")
    done = bare_python(tmp_path / "cells.py")
    assert done.returncode == 0, done.stderr
    assert "elsewhere" in done.stdout.splitlines()[-1]


def test_no_link_in_a_colab_copy_is_dead(tmp_path):
    write_colab_copies(Repository("A/b", "main"), ROOT, tmp_path)
    colab = "https://colab.research.google.com/github/A/b/blob/gh-pages/colab/"
    alive = {colab + path.name for path in notebooks()}
    alive |= {f"https://a.github.io/b/book/{path.stem}.html" for path in pages()}
    links = set()
    for path in notebooks():
        text = (tmp_path / "colab" / path.name).read_text(encoding="utf-8")
        text = re.sub(r"```.*?```", "", text, flags=re.S)
        links |= set(re.findall(r"\]\(([^)#\s{}]*\.(?:md|ipynb|html))[)#]", text))
    assert "https://a.github.io/b/book/references.html" in links
    assert links <= alive
    claims = read(tmp_path / "colab" / "12-conclusions.ipynb").cells
    assert any(f"BOOK = {colab!r}" in cell.source for cell in claims)
    assert (
        Repository("A/a.github.io", "main").page_url("x")
        == "https://a.github.io/x.html"
    )


def test_an_address_that_would_make_dead_buttons_is_refused():
    with pytest.raises(ValueError, match="repository.url.*OWNER/NAME"):
        find_repository("github.com/a", "main", {})
