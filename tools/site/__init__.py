"""The Sphinx extension that turns the notebooks into this particular site.

Each module named in PARTS is an extension too, with one job.
"""

import os
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx
from sphinx.config import Config

from seirs_lib._book import STATIC
from seirs_lib._book.display import FORM_VARIABLE

PARTS = ["theme", "mentions", "citations", "running", "phone", "search"]
STYLES = ["playable.css", "book.css"]
SCRIPTS = ["explorer.js", "typed.js", "quiz.js", "progress.js", "book.js", "search.js"]


def setup(app: Sphinx) -> dict[str, Any]:
    # The kernels that run the chapters inherit these.
    os.environ[FORM_VARIABLE] = "site"
    os.environ["PYTHONSTARTUP"] = str(Path(__file__).with_name("kernel_start.py"))
    for part in PARTS:
        app.setup_extension(f"{__name__}.{part}")
    app.connect("config-inited", _add_static_folders)
    app.connect("build-finished", _turn_off_jekyll)
    for style in STYLES:
        app.add_css_file(style)
    for script in SCRIPTS:
        app.add_js_file(script)
    return {"parallel_read_safe": True}


def _add_static_folders(app: Sphinx, config: Config) -> None:
    config.html_static_path += [str(STATIC), str(Path(app.srcdir, "book", "_static"))]


def _turn_off_jekyll(app: Sphinx, error: Exception | None) -> None:
    """Without this file GitHub Pages drops the folders that start with "_"."""
    if not error:
        Path(app.outdir, ".nojekyll").touch()
