import re
import runpy
import zipfile

import pytest

from tools.handouts import NAME, write_zip
from tools.notebooks import WORKING, exercises, notebooks, read


@pytest.fixture
def edition(tmp_path):
    zipfile.ZipFile(write_zip(tmp_path)).extractall(tmp_path)
    return tmp_path / NAME


def test_no_solution_answer_or_output_leaks(edition):
    for path in notebooks():
        cells = read(edition / "notebooks" / path.name).cells
        sources = [cell.source for cell in cells]
        text = "\n".join(sources)
        assert not any(cell.get("outputs") for cell in cells)
        assert "Check(" not in text and "<details>" not in text
        for exercise in exercises(read(path)):
            (place,) = [k for k, c in enumerate(cells) if c.id == exercise.statement.id]
            assert sources[place + 1] == f"# Your work on exercise {exercise.number}"
            solution = exercise.solution.source
            pieces = [block["code"] for block in WORKING.finditer(solution)]
            pieces += [
                line
                for line in WORKING.sub("", solution).splitlines()
                if len(line) > 40
            ]
            assert pieces and not [piece for piece in pieces if piece in text]
        for target in re.findall(r"\]\(([\w-]+\.\w+)\)", text):
            assert (edition / "notebooks" / target).exists()


def test_it_installs_and_every_notebook_runs(edition, bare_python):
    assert bare_python("-m", "pip", "install", edition).returncode == 0
    run = (
        "import nbclient, nbformat as f, sys; nbclient.execute(f.read(sys.argv[1], 4))"
    )
    bare_python("-m", "ipykernel", "install", "--sys-prefix")
    for path in notebooks():
        done = bare_python("-c", run, edition / "notebooks" / path.name)
        assert done.returncode == 0, done.stderr


def test_a_students_work_is_never_overwritten(edition, tmp_path):
    copy_missing = runpy.run_path(edition / "start.py")["copy_missing"]
    work = copy_missing()
    (work / "welcome.ipynb").write_text("mine")
    (work / "laboratory.ipynb").unlink()
    zipfile.ZipFile(write_zip(tmp_path)).extractall(tmp_path)
    copy_missing()
    assert (work / "welcome.ipynb").read_text() == "mine"
    assert (work / "laboratory.ipynb").exists()


def test_a_zip_that_someone_added_to_is_kept(tmp_path):
    path = write_zip(tmp_path)
    with zipfile.ZipFile(path, "a") as archive:
        archive.writestr("answers.txt", "mine")
    with pytest.raises(FileExistsError, match="has been edited"):
        write_zip(tmp_path)
    assert zipfile.ZipFile(path).read("answers.txt") == b"mine"
