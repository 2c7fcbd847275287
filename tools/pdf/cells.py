"""A page's cells as Markdown, with calls to the functions in style.typ.

Code                Whole. A line of over 88 columns wraps.
Folded code         Only its output. If it has none, its opening comment.
Figure and caption  One block, at 155 dots to the inch. A tall one floats.
Explorer            Its stored still, its read-outs, and the sliders' starting values.
<details>           Open, except an answer box's key, which no PDF has.
Answer box          In the exercises' PDF, its question and a line to write on.
Displayed maths     Shrunk if it is too wide.
Link to a page      A link within the PDF. A laboratory link loses its preset.
"""

import base64
import hashlib
import io
import json
import re
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import unquote

from nbformat import NotebookNode
from PIL import Image

from tools.editions import Page
from tools.notebooks import KEY_OPENING, tags
from tools.pdf import stills

KEY_FOLD = re.compile(rf"<details>\s*{KEY_OPENING.strip()}.*?</details>", re.S)
FOLD = re.compile(r"<details[^>]*>\s*<summary>(.*?)</summary>(.*?)</details>", re.S)
CAPTION = re.compile(r"\*\*Figure \w+\.\d+")
IMAGE = re.compile(r"!\[[^\]]*\]\(([^)\s]+)")
# A figure's lettering then comes out a little smaller than the text.
DOTS_PER_INCH = 155

Pictures = dict[str, bytes]


def call(function: str, *arguments: object, around: str | None = None) -> str:
    """A call to style.typ, perhaps around some Markdown. Its arguments stay text."""
    start = f"#{function}({', '.join(map(_literal, arguments))})"
    if around is None:
        return _verbatim(start)
    return f"{_verbatim(start + '[')}\n\n{around}\n\n{_verbatim(']')}"


def _verbatim(typst: str) -> str:
    return f"```{{=typst}}\n{typst}\n```"


def _literal(value: object) -> str:
    if isinstance(value, list | tuple):
        return "(" + "".join(f"{_literal(each)}, " for each in value) + ")"
    if isinstance(value, str):
        value = re.sub(r"\x1b\[[\d;]*m|[\x00-\x08\x0b-\x1f]", "", value)
    return "none" if value is None else json.dumps(value, ensure_ascii=False)


def prose(text: str) -> str:
    """Open each fold, except an answer box's key."""
    text = KEY_FOLD.sub("", text)
    return FOLD.sub(lambda fold: call("fold", fold[1], around=fold[2]), text)


def solution(cell: NotebookNode) -> str:
    return FOLD.sub(r"\2", KEY_FOLD.sub("", cell.source))


def gather_images(page: Page, pictures: Pictures) -> None:
    """Move the images of its Markdown cells to `pictures`, and rename them to match."""
    for cell in (c for c in page.notebook.cells if c.cell_type == "markdown"):
        for address in set(IMAGE.findall(cell.source)):
            name = unquote(address).removeprefix("attachment:")
            if pasted := cell.get("attachments", {}).get(name):
                data = base64.b64decode(next(iter(pasted.values())))
            elif (page.path.parent / name).is_file():
                data = (page.path.parent / name).read_bytes()
            else:
                raise ValueError(
                    f"{page.path.name} shows {address}, which is no file in the book"
                )
            kept = _keep(data, Path(name).suffix, pictures)
            cell.source = cell.source.replace(f"]({address}", f"]({kept}")


def _keep(data: bytes, suffix: str, pictures: Pictures) -> str:
    name = hashlib.sha256(data).hexdigest()[:16] + suffix
    pictures[name] = data
    return name


def whole_page(page: Page, pictures: Pictures) -> Iterator[str]:
    """What the site shows before anything is clicked, less the boxes and solutions."""
    cells = [c for c in page.notebook.cells if not {"check", "solution"} & {*tags(c)}]
    while cells:
        cell = cells.pop(0)
        if "remove-cell" in tags(cell):
            continue
        if cell.cell_type == "markdown":
            yield prose(cell.source)
        elif cell.cell_type == "code":
            drawn = [out for out in _outputs(cell) if "image/png" in out]
            yield from _code_and_text(cell)
            named = cells and CAPTION.match(cells[0].source)
            if named and not cell.outputs:
                raise ValueError(
                    f"{named[0].strip('*')} has no stored picture. Run: "
                    f"make refresh NOTEBOOKS=book/{page.path.name}"
                )
            if drawn:
                following = cells.pop(0).source if named else ""
                caption, _, rest = following.partition("\n\n")
                yield _figure(page, cell, drawn, caption, pictures)
                yield prose(rest)


def _outputs(cell: NotebookNode) -> list[dict[str, str]]:
    # The site has a live form of the laboratory's explorer, but paper has not.
    if "remove-output" in tags(cell) and "Explorer(" not in cell.source:
        return []
    return [
        {"text/plain": out.text} if "text" in out else out.get("data", {})
        for out in cell.outputs
    ]


def _code_and_text(cell: NotebookNode) -> Iterator[str]:
    outputs = _outputs(cell)
    if not {"hide-input", "remove-input"} & {*tags(cell)}:
        if cell.source.strip():
            yield call("code", cell.source, bool(outputs))
    elif not outputs and (comment := re.match(r"# (.+)", cell.source)):
        yield call("folded-code", comment[1])
    for output in outputs:
        if "image/png" in output:
            continue
        if "text/latex" in output:
            maths = re.sub(
                r"^\$+(\\displaystyle)?|\$+$", "", output["text/latex"].strip()
            )
            yield f"$${maths.strip()}$$"
        elif "text/markdown" in output:
            yield output["text/markdown"]
        elif "text/plain" in output:
            yield call("printed", output["text/plain"].rstrip())


def _figure(
    page: Page,
    cell: NotebookNode,
    drawn: list[dict[str, str]],
    caption: str,
    pictures: Pictures,
) -> str:
    images = []
    for output in drawn:
        data = base64.b64decode(output["image/png"])
        inches = Image.open(io.BytesIO(data)).width / DOTS_PER_INCH
        images.append((_keep(data, ".png", pictures), inches))
    alt = cell.metadata.get("mystnb", {}).get("image", {}).get("alt")
    sliders, readouts = [], []
    first, *others = drawn[-1].get("text/plain", "").splitlines() or [""]
    if "sliders" in first:
        alt = stills.alt_text(cell.source)
        sliders = stills.sliders(cell.source, page.code())
        readouts = [line.partition(": ")[::2] for line in others]
    return call("plate", images, alt, sliders, readouts, around=caption)
