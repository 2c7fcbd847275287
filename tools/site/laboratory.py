"""The Sphinx extension that puts the live laboratory into pages.

docs/chapters.md gives the markup that it looks for.
"""

from pathlib import Path
from typing import Any

import jinja2
from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx

from seirs_lib.plots import COLORS
from tools.site.laboratory_model import SIDE, model_script

PAGE = "book/laboratory"
MARKER = "<!-- live laboratory -->"
FILM_TAG = "live-film"

FOLDER = "laboratory"
STYLES = ["stage.css", "controls.css"]
# Plain scripts, since a page on disk may not load modules. Each needs only earlier
# ones while it loads.
SCRIPTS = [
    f"{name}.js"
    for group in (
        "model numbers random neighbours engine lattice setting address run equations",
        "experiment axes labels chart map verdict readouts stage player",
        "box controls measures brush save link start",
    )
    for name in group.split()
]


def setup(app: Sphinx) -> dict[str, Any]:
    app.connect("builder-inited", _write_model)
    app.connect("doctree-read", _insert)
    app.connect("doctree-read", _link_presets)
    app.connect("html-page-context", _add_files)
    return {"parallel_read_safe": True}


def markup(template: str, **values: str) -> str:
    """The HTML of "laboratory" or "film"."""
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(
            Path(__file__).with_name("laboratory_templates")
        ),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
    )
    page = environment.get_template(f"{template}.html")
    return page.render(side=SIDE, colours=COLORS, **values)


def _write_model(app: Sphinx) -> None:
    folder = Path(app.outdir, "_static", FOLDER)
    folder.mkdir(parents=True, exist_ok=True)
    (folder / SCRIPTS[0]).write_text(model_script(), encoding="utf-8")


def _address(app: Sphinx) -> str:
    """The laboratory's address, from the page being read."""
    return app.builder.get_relative_uri(app.env.docname, PAGE)


def _insert(app: Sphinx, doctree: nodes.document) -> None:
    def live(html: str) -> nodes.raw:
        doctree["has_laboratory"] = True
        return nodes.raw("", html, format="html")

    for comment in list(doctree.findall(nodes.raw)):
        if comment.astext().strip() == MARKER:
            comment.replace_self(live(markup("laboratory")))
    for cell in list(doctree.findall(nodes.container)):
        if f"tag_{FILM_TAG}" in cell["classes"]:
            # The code goes too: it makes the notebook's film, and not this one.
            film = live(markup("film", laboratory=_address(app)))
            cell.parent.replace(cell, film)


def _link_presets(app: Sphinx, doctree: nodes.document) -> None:
    """MyST would look for a heading called "beta=0.8", and warn."""
    for link in list(doctree.findall(addnodes.pending_xref)):
        preset = link.get("reftargetid") or ""
        if link["reftarget"] == PAGE and "=" in preset:
            address = f"{_address(app)}#{preset}"
            words = link.children[0].children
            link.replace_self(
                nodes.reference("", "", *words, refuri=address, internal=True)
            )


def _add_files(
    app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: Any
) -> None:
    if doctree and doctree.get("has_laboratory"):
        for name in STYLES:
            app.add_css_file(f"{FOLDER}/{name}")
        for name in SCRIPTS:
            app.add_js_file(f"{FOLDER}/{name}", loading_method="defer")
