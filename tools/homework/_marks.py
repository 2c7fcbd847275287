"""marks.csv, which is also where the teacher overrides a mark.

Each row carries what the tool gave it. So an edit shows as a difference, even in a
copy that was opened before the last marking and saved after it. The comment, and
rows or columns that the teacher adds, are kept; the rest is written afresh.
"""

import warnings
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from seirs_lib._table import read_rows
from tools.homework._folder import Folder, Record, Student
from tools.homework._text import as_csv, from_csv
from tools.homework._typed_mark import EXCUSED, read_mark

if TYPE_CHECKING:
    from tools.homework._line import Line

Row = dict[str, str]

MARKS = "marks.csv"
AUTOMATIC = "automatic"
NO_MARK = "-"
CONFIRMED = "ok"
STATUSES = ("marked", "check", "missing", "unreadable", "wrong sheet", "by hand")


class Entry(NamedTuple):
    """A student's row, as the teacher left it. Marks are by column."""

    automatic: Row
    overrides: Row
    confirmed: bool
    comment: str


class Marks:
    def __init__(self, path: Path, record: Record) -> None:
        self._path, self._record = path, record
        self._questions = [f"q{k + 1}" for k in range(len(record.questions))]
        self._scored = [*self._questions, "total"]
        self._left = ["id", "name", "status", *self._scored]
        self._right = ["overridden", "notes", "submission", "file", AUTOMATIC]
        self._theirs = ["comment"]
        self._before: dict[str, Row] = {}
        self._added: list[Row] = []
        self._rows: list[Row] = []
        if path.exists():
            self._read()

    def _read(self) -> None:
        names = [student.name for student in self._record.students]
        with warnings.catch_warnings(action="ignore"):
            rows = list(read_rows(self._path, expected=names).values())
        needed = [*self._scored, "overridden", "file", AUTOMATIC]
        top = max(rows, key=lambda row: len({*needed} & {*row}))
        if lost := [name for name in needed if top.count(name) != 1]:
            raise ValueError(
                f"{self._path} must have one column headed {lost[0]!r}, to tell your "
                "marks from the tool's. Put it back, or move the file away"
            )
        # A column with no heading, or a repeated one, is the teacher's too.
        padded = top + [""] * (max(map(len, rows)) - len(top))
        headings = [
            name if name and padded.index(name) == k else f"column {k + 1}"
            for k, name in enumerate(padded)
        ]
        ours = [*self._left, *self._right, *self._theirs]
        self._theirs += [name for name in headings if name not in ours]
        # By file, since a spreadsheet may have taken the zeros off the IDs.
        files = {student.file for student in self._record.students}
        rows.remove(top)
        for cells in rows:
            row = dict(zip(headings, map(from_csv, cells), strict=False))
            file = row.get("file", "")
            if file not in files and row.get(AUTOMATIC):
                file = self._file_by_id(row)
            if file in self._before:
                raise ValueError(f"{self._path} has two rows for {file}: delete one")
            if file in files:
                self._before[file] = row
            else:
                self._added.append(row)

    def _file_by_id(self, row: Row) -> str:
        """For a row whose `file` lost letters, on being saved in an old encoding."""
        id = row.get("id", "").lstrip("0")
        files = [s.file for s in self._record.students if s.id.lstrip("0") == id]
        if len(files) != 1:
            raise ValueError(f"{self._path} has a row that is nobody's: {row}")
        return files[0]

    def entry(self, student: Student) -> Entry:
        row = self._before.get(student.file)
        if row is None:
            return Entry(dict.fromkeys(self._scored, ""), {}, False, "")
        automatic = self._automatic(row)
        kept, overrides = row.get("overridden", "").split(), {}
        for column in self._scored:
            cell = row.get(column, "")
            if cell and (cell != automatic[column] or column in kept):
                mark = self._typed(cell, column, row)
                if mark != automatic[column] or column in kept:
                    overrides[column] = mark
        status = row.get("status", "").casefold()
        is_ours = status in STATUSES or (status == "excused" and "total" in kept)
        if not (is_ours or status in ("", CONFIRMED) or "total" in overrides):
            raise ValueError(
                f"{self._path}: the status of {row.get('name')} is {status!r}, which "
                f"would be lost. Type {EXCUSED} or a mark under 'total', and any words "
                "under 'comment'"
            )
        return Entry(automatic, overrides, status == CONFIRMED, row.get("comment", ""))

    def _automatic(self, row: Row) -> Row:
        given = row.get(AUTOMATIC, "").removeprefix("[").removesuffix("]").split(" ")
        if len(given) != len(self._scored):
            raise ValueError(
                f"{self._path}: the cell {AUTOMATIC!r} of {row.get('name')} has been "
                "changed. Undo that, or delete the row"
            )
        marks = ["" if mark == NO_MARK else mark for mark in given]
        return dict(zip(self._scored, marks, strict=True))

    def _typed(self, cell: str, column: str, row: Row) -> str:
        is_total = column == "total"
        try:
            return read_mark(cell, len(self._questions) if is_total else 1, is_total)
        except ValueError as advice:
            raise ValueError(
                f"{self._path}: {column} of {row.get('name')} is {cell!r}. {advice}"
            ) from None

    def enter(self, student: Student, line: "Line", submission: str) -> None:
        before = self._before.get(student.file, {})
        automatic = " ".join(mark or NO_MARK for mark in line.automatic.values())
        self._rows.append(
            {
                "id": student.id,
                "name": student.name,
                "status": line.status,
                **line.marks,
                **{name: before.get(name, "") for name in self._theirs},
                "overridden": " ".join(line.typed),
                "notes": "; ".join(line.notes),
                "submission": submission,
                "file": student.file,
                AUTOMATIC: f"[{automatic}]",
            }
        )

    def save(self, folder: Folder) -> None:
        headings = self._left + self._theirs + self._right
        rows = [[row.get(h, "") for h in headings] for row in self._rows + self._added]
        data = as_csv([headings, *rows])
        if self._path.exists() and self._path.read_bytes() != data:
            folder.replace("key/marks-before.csv", self._path.read_bytes())
        folder.replace(MARKS, data)
