import os
import shutil
import subprocess
import sys
import sysconfig
import venv

import pytest

from tools.notebooks import ROOT

# So that pip needs no network. For the last setting, pip reads 0 as "no isolation".
OFFLINE = {
    "PIP_NO_DEPS": "1",
    "PIP_NO_INDEX": "1",
    "PIP_IGNORE_INSTALLED": "1",
    "PIP_NO_BUILD_ISOLATION": "0",
}


def copy_project(folder):
    ignored = shutil.ignore_patterns(
        ".*", "_build", "build", "__pycache__", "*.egg-info"
    )
    return shutil.copytree(ROOT, folder / "project", ignore=ignored)


def python_without_our_library(folder):
    home, elsewhere = folder / "env", folder / "elsewhere"
    venv.create(home)
    elsewhere.mkdir()
    paths = sysconfig.get_paths("venv", vars={"base": home, "platbase": home})
    with open(f"{paths['purelib']}/dependencies.pth", "w", encoding="locale") as file:
        file.write(sysconfig.get_path("purelib"))
    settings = os.environ | OFFLINE
    settings.pop("PYTHONPATH", None)

    def run(*arguments):
        command = [f"{paths['scripts']}/python", *arguments]
        return subprocess.run(
            command, cwd=elsewhere, env=settings, capture_output=True, text=True
        )

    assert "ModuleNotFoundError" in run("-c", "import seirs_lib").stderr
    return run


def lend_compiled_kernels(installed):
    """Spare Numba compiling the same source again. It knows a file by size and time."""
    for copy in installed.rglob("*.py"):
        source = ROOT / copy.relative_to(installed.parent)
        assert copy.read_bytes() == source.read_bytes()
        shutil.copystat(source, copy)
        for kernel in source.parent.glob(f"__pycache__/{source.stem}.*.nb[ci]"):
            shutil.copy(kernel, copy.parent / "__pycache__")


@pytest.fixture
def project(tmp_path):
    """A copy of the project, without what building and testing leave behind."""
    return copy_project(tmp_path)


@pytest.fixture
def bare_python(tmp_path):
    """Run Python in an empty folder, with our dependencies but not our library."""
    return python_without_our_library(tmp_path)


@pytest.fixture(scope="session")
def wheel_python(tmp_path_factory):
    """The same, with the library installed from its wheel."""
    folder = tmp_path_factory.mktemp("wheel")
    project, run = copy_project(folder), python_without_our_library(folder)
    command = [sys.executable, "-m", "build", "--wheel", "--no-isolation"]
    subprocess.run(command, cwd=project, check=True)
    (wheel,) = project.glob("dist/*.whl")
    assert run("-m", "pip", "install", wheel).returncode == 0
    (installed,) = folder.glob("env/**/site-packages/seirs_lib")
    lend_compiled_kernels(installed)
    return run
