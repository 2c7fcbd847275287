"""A gradebook's export, from Moodle or Canvas: its students and one column of marks.

What can be uploaded follows Moodle's load_data.php and Canvas's gradebook_importer.rb.
"""

import re
from pathlib import Path
from typing import NamedTuple

from seirs_lib._table import folded
from tools.homework import _roster


class Gradebook(NamedTuple):
    """The numbers are columns. `identity` are those that an upload must repeat."""

    is_canvas: bool
    headings: list[str]
    rows: list[list[str]]
    identity: list[int]
    names: list[int]
    ids: list[int]  # best first
    marks: int
    points_possible: str  # Moodle's export does not say

    def name(self, row: list[str]) -> str:
        return " ".join(row[k] for k in self.names)


def read_gradebook(
    path: Path, column: str, id_column: str, expected: list[str]
) -> Gradebook:
    """`expected` are names that the file should hold, to settle its encoding."""
    rows, _ = _roster.read_table(path, "the export", expected=expected)
    wanted = [id_column, *_roster.IDS]
    top = _roster.heading_row(rows, wanted, None)
    headings = rows[top]
    names = _roster.columns_of_names(headings, None)
    ids = _roster.find(headings, wanted)
    is_canvas = bool(_roster.find(headings, ["section", "sisuserid", "sisloginid"]))
    identity = _canvas_identity(headings) if is_canvas else sorted({*names, *ids})
    marks = _column_of_marks(headings, column, identity)
    possible = [
        row[marks]
        for row in rows.values()
        if folded(row[0]) == "points possible" and len(row) > marks
    ]
    body = _roster.body(rows, top, ids + names, [])
    return Gradebook(
        is_canvas,
        headings,
        list(body.values()),
        identity,
        names,
        ids,
        marks,
        possible[0] if possible else "",
    )


def _canvas_identity(headings: list[str]) -> list[int]:
    if headings[0] not in ("Student", "LastName") or "Section" not in headings:
        raise ValueError(
            "Canvas imports a file only if its columns begin as its export's do, from "
            f"Student to Section, and these begin {headings[:5]}: export it again"
        )
    return list(range(headings.index("Section") + 1))


def _column_of_marks(headings: list[str], asked: str, identity: list[int]) -> int:
    """Moodle heads it "Assignment: Sheet 1 (Real)", and Canvas "Sheet 1 (4411)"."""
    wanted = re.escape(folded(asked))
    others = {k: name for k, name in enumerate(headings) if k not in identity}
    for pattern in (
        wanted,
        rf"([^:]+: )?{wanted} \((real|\d+)\)",
        rf"([^:]+: )?{wanted} \([^()]+\)",
        rf"(.*\W)?{wanted}([^\w.].*)? \((real|\d+)\)",
    ):
        found = [k for k in others if re.fullmatch(pattern, folded(others[k]))]
        if len(found) == 1:
            return found[0]
        if found:
            raise ValueError(
                f"--column {asked!r} fits {[others[k] for k in found]}: "
                "give one of these in full"
            )
    raise ValueError(
        f"the export has no column for {asked!r}; it has {list(others.values())}. "
        "Create the assignment, and export the grades again"
    )
