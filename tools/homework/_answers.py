"""Read the codes and the typed answers out of a file. Nothing in it is ever run.

A code, hwSHEET-FOLDER-STUDENT, stands in the first cell and in each answer cell.
"""

import collections
import json
import re
from typing import NamedTuple

from seirs_lib._book.typed import Unreadable, readings
from tools.homework._text import one_line

_CODE = re.compile(r"hw\d{1,2}-[0-9a-f]{6}-[0-9a-f]{10}")
_PLACE = re.compile(r"^[ \t]*answer[_ ]?(\d{1,3})[ \t]*=(?!=)(.*)$", re.I | re.M)
_QUOTES = "\"'“”„‘’"
_LONGEST = 200
_NOT_NOTEBOOKS = {
    rb"%PDF": "is a PDF, not a notebook",
    rb"PK\x03\x04": "is an Office document or an archive, not a notebook",
    rb"\x89PNG|\xff\xd8\xff": "is a picture, not a notebook",
    rb"(\xef\xbb\xbf)?\s*<": "is a web page, not a notebook",
}


class Contents(NamedTuple):
    """`codes` counts the cells that hold each code."""

    codes: collections.Counter[str]
    cells: list[str]
    fault: str = ""


def read_contents(data: bytes) -> Contents:
    wide = data.startswith((b"\xff\xfe", b"\xfe\xff"))
    text = data.decode("utf-16" if wide else "utf-8-sig", "replace")
    try:
        cells = _cells(data, text)
    except ValueError as fault:
        return Contents(collections.Counter(_CODE.findall(text)), [], str(fault))
    codes = (code for cell in cells for code in sorted(set(_CODE.findall(cell))))
    return Contents(collections.Counter(codes), cells)


def _cells(data: bytes, text: str) -> list[str]:
    if not text.strip():
        raise ValueError("is empty")
    for start, fault in _NOT_NOTEBOOKS.items():
        if re.match(start, data):
            raise ValueError(fault)
    if not text.lstrip().startswith("{"):
        if not _PLACE.search(text):
            raise ValueError("is not a notebook")
        # Saved as a script, where a line such as "# Answer 1" is all that parts cells.
        return re.split(r"(?m)^(?=# Answer \d)", text)
    try:
        whole = json.loads(text)
    except (ValueError, RecursionError):
        raise ValueError("is cut short or damaged") from None
    if not isinstance(whole.get("cells"), list):
        raise ValueError("is not a notebook")
    sources = [cell.get("source") for cell in whole["cells"] if isinstance(cell, dict)]
    return [
        "".join(map(str, source)) if isinstance(source, list) else source
        for source in sources
        if isinstance(source, list | str)
    ]


def typed_answers(cells: list[str], asks: list[str]) -> list[list[str]]:
    """For each question, what was given as its answer: nothing, one thing, or rivals.

    The marked cell outranks a line elsewhere, and within a cell the last line counts.
    """
    marked: list[list[str]] = [[] for _ in asks]
    elsewhere: list[list[str]] = [[] for _ in asks]
    for cell in cells:
        lines = ((int(n), _unquoted(rest)) for n, rest in _PLACE.findall(cell))
        last = {n: typed for n, typed in lines if typed and 1 <= n <= len(asks)}
        for n, typed in last.items():
            found = marked if f"# Answer {n} (" in cell else elsewhere
            found[n - 1].append(typed)
    return [
        _distinct(ours or others, ask)
        for ours, others, ask in zip(marked, elsewhere, asks, strict=True)
    ]


def _unquoted(rest: str) -> str:
    text = one_line(rest[: 10 * _LONGEST].partition("#")[0])
    return text.rstrip(";").strip(_QUOTES + " ")[:_LONGEST]


def _distinct(found: list[str], ask: str) -> list[str]:
    by_value: dict[object, str] = {}
    for typed in found[:50]:
        try:
            by_value.setdefault(tuple(readings(typed, ask)), typed)
        except Unreadable:
            continue
    return list(by_value.values()) or found[-1:]
