"""The zips that take each student's feedback back to them alone.

Their names follow Moodle's importziplib.php and Canvas's assignment.rb.
"""

import collections
import io
import zipfile
from pathlib import Path

from tools.homework import _pages
from tools.homework._folder import Folder, Student
from tools.homework._history import History
from tools.homework._judge import Verdict
from tools.homework._line import Line
from tools.homework._names import CANVAS, MOODLE
from tools.homework._notebook import notebook_of_text

# A fixed date, so that the same feedback makes the same zip.
_DATE = (2000, 1, 1, 0, 0, 0)


def write_feedback_zips(
    folder: Folder,
    histories: dict[str, History],
    lines: dict[str, Line],
    verdicts: dict[str, list[Verdict]],
) -> dict[str, Path]:
    """One for each system that the work was downloaded from."""
    record, written = folder.record, {}
    for system, pattern in ("Moodle", MOODLE), ("Canvas", CANVAS):
        uploads = {
            student.id: [
                match
                for name in histories[student.id].uploads
                if (match := pattern.fullmatch(name))
            ]
            for student in record.students
        }
        if not any(uploads.values()):
            continue
        accounts = {id: {m["account"] for m in found} for id, found in uploads.items()}
        claims = collections.Counter(a for each in accounts.values() for a in each)
        files = {}
        for student in record.students:
            found, line = uploads[student.id], lines[student.id]
            if not found:
                if verdicts[student.id]:
                    _leave_out(folder, system, student, "nothing came from them there")
            elif len(accounts[student.id]) > 1 or claims[found[0]["account"]] > 1:
                _leave_out(folder, system, student, "their account is not certain")
            elif system == "Moodle":
                page = folder.path / "feedback" / f"{student.file}.html"
                files[f"{found[0][0]}/feedback.html"] = page.read_bytes()
            elif notebooks := [m for m in found if m[0].endswith(".ipynb")]:
                # Canvas shows it under the name of the student's file: so a notebook.
                latest = max(notebooks, key=lambda m: int(m["file"]))
                text = _pages.feedback_text(record, student, line, verdicts[student.id])
                files[latest[0]] = notebook_of_text(text)
            else:
                _leave_out(folder, system, student, "their upload is not a notebook")
        name = f"feedback-{system.lower()}.zip"
        folder.replace(name, _zipped(files))
        written[system] = folder.path / name
    return written


def _leave_out(folder: Folder, system: str, student: Student, cause: str) -> None:
    folder.notes.append(
        f"{system}'s zip has no feedback for {student}, as {cause}: send them "
        f"feedback/{student.file}.html yourself."
    )


def _zipped(files: dict[str, bytes]) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, data in files.items():
            archive.writestr(zipfile.ZipInfo(name, _DATE), data, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()
