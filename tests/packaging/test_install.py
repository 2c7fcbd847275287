import importlib.resources
import re
import subprocess
import sys

import pytest
from packaging.requirements import Requirement

from tools.notebooks import ROOT, notebooks, read
from tools.wheels import pins

USE = """
import importlib.resources, sys
import seirs_lib as lib
from seirs_lib.explorer import *

assert lib.__file__.startswith(sys.prefix)
assert (importlib.resources.files(lib) / "_book/static/explorer.js").is_file()

def view(beta):
    run = lib.integrate(lib.Rates(beta, 0.1))
    return [Curve("I", run.t, run.I), Readout("day", str(run.I.argmax()))]

slider = Slider("beta", 0.3, 0.5, 0.2, start=0.5)
made = Explorer(view, Panel((0, 600), (0, 1)), beta=slider, alt="I")
assert len(made._repr_mimebundle_()) == 3 and 'type="range"' in made._html()
print(made)
"""


def test_the_wheel_works_from_another_folder(wheel_python):
    done = wheel_python("-c", USE)
    assert "day: 46" in done.stdout, done.stderr


@pytest.mark.scheduled
def test_the_set_up_cell_installs_from_a_git_url(project, bare_python):
    identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for step in (["init", "-b", "main"], ["add", "."], ["commit", "-m", "test"]):
        subprocess.run(["git", *identity, *step], cwd=project, check=True)
    (cell,) = {read(path).cells[1].source for path in notebooks()}
    assert "Install seirs_lib" in bare_python("-c", cell).stderr
    filled = cell.replace('SOURCE = ""', f'SOURCE = "git+{project.as_uri()}@main"')
    done = bare_python("-c", filled + USE)
    assert "day: 46" in done.stdout, done.stderr


@pytest.mark.skipif(sys.platform == "win32", reason="repo2docker needs a Unix")
def test_binder_would_install_the_requirements_and_the_library(project):
    command = [sys.executable, "-m", "repo2docker", "--no-build", project]
    plan = subprocess.check_output(command, stderr=subprocess.STDOUT, text=True)
    assert '-r "requirements.txt"' in plan
    assert "pip install --no-cache-dir ." in plan
    assert "python=3.11" in plan
    assert "./postBuild" in plan and 'R2D_ENTRYPOINT="${REPO_DIR}/start"' in plan


@pytest.mark.skipif(sys.platform == "win32", reason="repo2docker needs a Unix")
def test_binder_keeps_the_jupyterlab_that_its_notebook_package_needs():
    lock = "buildpacks/conda/environment.py-3.11-linux-64.lock"
    base = (importlib.resources.files("repo2docker") / lock).read_text()
    (version,) = re.findall(r"/jupyterlab-([\d.]+)-", base)
    ours = map(Requirement, pins(ROOT / "requirements.txt", "linux", "x86_64", 11))
    (jupyterlab,) = [each for each in ours if each.name == "jupyterlab"]
    assert version in jupyterlab.specifier
