import json
import re
import runpy
import sys
import zipfile

import nbformat
import pytest

from tools import editions, handouts
from tools.editions import NAME
from tools.handouts import choose, course_files, write_zip
from tools.handouts.__main__ import chapter_numbers, main
from tools.notebooks import WORKING, exercises, notebooks, read, tags


@pytest.fixture(scope="module")
def book():
    return editions.contents()


@pytest.fixture
def edition(tmp_path):
    zipfile.ZipFile(write_zip(tmp_path, [1, 3], boxes=True)).extractall(tmp_path)
    return tmp_path / NAME


@pytest.fixture(scope="module", params=[False, True], ids=["no boxes", "boxes"])
def whole(request):
    """Whether it has boxes, and each notebook of the book beside the students' copy."""
    files = handouts.contents(boxes=request.param)
    return request.param, [
        (read(path), nbformat.reads(files[f"notebooks/{path.name}"].decode(), 4))
        for path in notebooks()
    ]


def test_no_solution_key_or_output_leaks(whole):
    boxes, pairs = whole
    for original, copy in pairs:
        text = "\n".join(cell.source for cell in copy.cells)
        assert not any(cell.get("outputs") for cell in copy.cells)
        assert "Check(" not in text and "<summary>Solution" not in text
        sealed = sum(bool(each.check) for each in exercises(original))
        assert text.count("Check.sealed(") == boxes * sealed
        for exercise in exercises(original):
            solution = exercise.solution.source
            pieces = [block["code"] for block in WORKING.finditer(solution)]
            pieces += re.findall(r"[^\n\"]{46,}", WORKING.sub("", solution))
            told = exercise.check.source if exercise.check else ""
            leaks = [piece for piece in pieces if piece in text and piece not in told]
            assert pieces and not leaks


def test_the_code_is_the_books_which_nbval_runs(whole):
    boxes, pairs = whole
    for original, copy in pairs:
        ours, theirs = (
            [cell for cell in notebook.cells if cell.cell_type == "code"]
            for notebook in (original, copy)
        )
        assert [
            (cell.source, cell.metadata)
            for cell in theirs
            if not re.fullmatch(r"# Your work on exercise [\d.]+", cell.source)
        ] == [(c.source, c.metadata) for c in ours if boxes or "check" not in tags(c)]


def test_each_exercise_has_room_of_the_right_kind(whole):
    for original, copy in whole[1]:
        ids = [cell.id for cell in copy.cells]
        assert len(set(ids)) == len(ids)
        for exercise in exercises(original):
            room = copy.cells[ids.index(exercise.statement.id) + 1 :]
            heading = exercise.statement.source.splitlines()[0]
            if heading.endswith(("(derive)", "(discuss)")):
                text = room.pop(0)
                assert text.cell_type == "markdown" and exercise.number in text.source
            assert room[0].source == f"# Your work on exercise {exercise.number}"


def test_the_answer_to_a_prediction_stays(whole):
    for pair in whole[1]:
        ours, theirs = (json.dumps(each).count(">What happens<") for each in pair)
        assert ours == theirs


def test_a_box_that_shows_its_answer_is_refused():
    book = editions.contents()
    box = exercises(book[1].notebook)[0].check
    box.source = 'Check("People", 12)'
    with pytest.raises(ValueError, match="exercise 1.1 shows its answer"):
        course_files(choose(book, [1], boxes=True))


def test_it_has_the_chosen_chapters_and_the_whole_library(edition, book):
    assert sorted(path.name for path in (edition / "notebooks").iterdir()) == [
        "01-seirs-model.ipynb",
        "03-reproductive-number.ipynb",
        "chance.ipynb",
        "glossary.md",
        "laboratory.ipynb",
        "references.md",
        "welcome.ipynb",
    ]
    root = book[0].path.parent.parent
    for path in root.glob("seirs_lib/**/*.*"):
        if "__pycache__" not in path.parts:
            assert (edition / path.relative_to(root)).read_bytes() == path.read_bytes()


def test_binders_scripts_can_be_run(tmp_path):
    archive = zipfile.ZipFile(write_zip(tmp_path, [1]))
    for name in ("postBuild", "start"):
        assert archive.getinfo(f"{NAME}/{name}").external_attr >> 16 & 0o111


@pytest.mark.scheduled
def test_it_installs_and_runs(edition, bare_python):
    assert bare_python(edition / "check_platform.py").returncode == 0
    assert bare_python("-m", "pip", "install", edition).returncode == 0
    run = (
        "import nbclient, nbformat as f, sys; nbclient.execute(f.read(sys.argv[1], 4))"
    )
    bare_python("-m", "ipykernel", "install", "--sys-prefix")
    for name in ("welcome.ipynb", "03-reproductive-number.ipynb"):
        done = bare_python("-c", run, edition / "notebooks" / name)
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
    assert (work / "02-fixed-points.ipynb").exists()


def test_a_zip_that_someone_added_to_is_kept(tmp_path):
    path = write_zip(tmp_path)
    with zipfile.ZipFile(path, "a") as archive:
        archive.writestr("answers.txt", "mine")
    with pytest.raises(FileExistsError, match="has been edited"):
        write_zip(tmp_path)
    assert zipfile.ZipFile(path).read("answers.txt") == b"mine"


@pytest.mark.parametrize(
    "typed", ["1-3,8", "1 2 3 8", " 1 - 3, 8,", "01–03;08", "8, 1 to 3", "1-3 and 8"]
)
def test_chapters_are_read_as_people_type_them(typed):
    assert chapter_numbers(typed) == {1, 2, 3, 8}


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ("", "numbers or rising ranges"),
        ("4-1", "got '4-1'"),
        ("1.5", "got '1.5'"),
        ("1,99", "there is no chapter 99"),
        ("1-9,12", "12-conclusions.ipynb prints links .* add 10"),
    ],
)
def test_a_bad_choice_is_named_and_writes_nothing(
    typed, message, tmp_path, monkeypatch
):
    monkeypatch.setattr(sys, "argv", ["", str(tmp_path), "--chapters", typed])
    with pytest.raises(SystemExit, match=message):
        main()
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("options", "has_boxes"),
    [([], False), (["--boxes"], True), (["--boxes", "No"], False)],
)
def test_boxes_stay_only_when_asked_for(options, has_boxes, tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "argv", ["", str(tmp_path), "--chapters", "2", *options])
    main()
    (path,) = tmp_path.iterdir()
    chapter = zipfile.ZipFile(path).read(f"{NAME}/notebooks/02-fixed-points.ipynb")
    assert (b"Check.sealed" in chapter) == has_boxes


def test_the_command_lists_the_prose_that_it_drops(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(sys, "argv", ["", str(tmp_path), "--chapters", "2"])
    main()
    *listed, last = capsys.readouterr().out.splitlines()
    assert any(line.startswith("  - **Part III.") for line in listed)
    assert last.endswith(".zip")
