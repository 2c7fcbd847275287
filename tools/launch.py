"""Where the book lives on GitHub, and the copies of it that Colab opens."""

import dataclasses
import re
from collections.abc import Mapping
from pathlib import Path

import nbformat

from tools.notebooks import notebooks, read, tags

# Colab reads notebooks from GitHub, so it needs the built site on a branch.
SITE_BRANCH = "gh-pages"
COLAB_FOLDER = "colab"


@dataclasses.dataclass(frozen=True)
class Repository:
    name: str
    branch: str

    @property
    def url(self) -> str:
        return f"https://github.com/{self.name}"

    def colab_url(self, notebook: str) -> str:
        return (
            f"https://colab.research.google.com/github/{self.name}"
            f"/blob/{SITE_BRANCH}/{COLAB_FOLDER}/{notebook}"
        )


def find_repository(
    url: str, branch: str, environment: Mapping[str, str]
) -> Repository | None:
    """The repository named in _config.yml, or else the one being built by GitHub."""
    if not url and environment.get("GITHUB_REPOSITORY"):
        url = f"https://github.com/{environment['GITHUB_REPOSITORY']}"
    if not url:
        return None
    match = re.fullmatch(r"https://github\.com/([\w.-]+/[\w.-]+?)(\.git)?/?", url)
    if not match:
        raise ValueError(
            "repository.url in _config.yml must be https://github.com/OWNER/NAME, "
            f"or empty; got {url!r}"
        )
    return Repository(match[1], branch)


def write_colab_copies(repository: Repository, book: Path, site: Path) -> None:
    """Copy each notebook into the site, with its set-up cell filled in."""
    folder = site / COLAB_FOLDER
    folder.mkdir(exist_ok=True)
    source = f"git+{repository.url}@{repository.branch}"
    for path in notebooks(book):
        notebook = read(path)
        for cell in notebook.cells:
            if "setup" in tags(cell):
                cell.source = cell.source.replace('SOURCE = ""', f"SOURCE = {source!r}")
            if "check" in tags(cell):
                # Colab's way to hide the code, which holds the answer.
                cell.metadata["cellView"] = "form"
                cell.source = cell.source.replace("# ", "# @title ", 1)
        nbformat.write(notebook, folder / path.name)
