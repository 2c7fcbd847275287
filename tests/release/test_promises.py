import re
import runpy
import sys

import pytest
from numpy.testing import assert_allclose

from tests.release import seeded
from tests.release.surface import find, parameters, promised
from tools.notebooks import ROOT, exercises, notebooks, pages, read


@pytest.mark.parametrize(("path", "old"), promised("names"))
def test_a_released_name_takes_the_calls_that_it_took(path, old):
    thing = find(path)
    if old is None:
        return
    new = parameters(thing)
    positional = [each for each in old if "POSITIONAL" in each[1]]
    assert new[: len(positional)] == positional
    assert [each for each in old if each not in new] == []
    added = [each for each in new if each not in old]
    assert [name for name, _, default in added if default is None] == []


def test_released_pages_keep_their_addresses():
    built = {page.relative_to(ROOT).with_suffix(".html").as_posix() for page in pages()}
    assert set(promised("pages")) <= built


def test_released_exercises_keep_their_numbers():
    found = {each.number for path in notebooks() for each in exercises(read(path))}
    assert set(promised("exercises")) <= found


def test_released_make_targets_remain():
    makefile = (ROOT / "Makefile").read_text(encoding="utf-8")
    assert set(promised("make")) <= set(re.findall(r"(?m)^(\w+):", makefile))


@pytest.mark.slow
@pytest.mark.parametrize(("command", "arguments"), promised("commands"))
@pytest.mark.filterwarnings("ignore:.* found in sys.modules")
def test_a_released_command_takes_its_arguments(
    command, arguments, monkeypatch, capsys
):
    module, *words = command.split()
    monkeypatch.setattr(sys, "argv", [module, *words, "--help"])
    with pytest.raises(SystemExit, match="^0$"):
        runpy.run_module(module, run_name="__main__")
    usage = capsys.readouterr().out
    assert set(arguments) <= set(re.findall(r"[\w-]+", usage))


@pytest.mark.parametrize(("name", "old"), promised("lattices"))
def test_a_seed_gives_the_lattice_that_it_gave(name, old):
    assert seeded.fingerprint(seeded.LATTICES[name]()) == old


@pytest.mark.parametrize(("name", "old"), promised("networks"))
def test_a_seed_gives_the_network_run_that_it_gave(name, old):
    assert seeded.fingerprint(seeded.NETWORKS[name]()) == old


@pytest.mark.parametrize(("name", "old"), promised("chance_runs"))
def test_a_seed_gives_the_chance_run_that_it_gave(name, old):
    assert seeded.digest(seeded.CHANCE_RUNS[name]()) == old


@pytest.mark.parametrize(("name", "old"), promised("numbers"))
def test_the_equations_give_the_numbers_that_they_gave(name, old):
    # first_peak promises a relative error of 1e-6, and integrate 1e-8 of the town.
    relative = 1e-6 if name == "first_peak" else 0
    assert_allclose(seeded.NUMBERS[name](), old, rtol=relative, atol=1e-8)


@pytest.mark.parametrize(("name", "old"), promised("fits"))
def test_a_fit_finds_what_it_found_or_a_likelier_answer(name, old):
    new = seeded.summary(seeded.FITS[name]())
    if new["log_likelihood"] < old["log_likelihood"] + 0.05:
        seeded.assert_same_fit(new, old)
