"""Test the library with other versions of its dependencies than the pinned ones.

python -m tools.versions [--only lowest|colab | --notebooks] [--colab-python PYTHON]

The lowest versions and Colab's each get an environment under _build/versions. That
needs the network, and the lowest have wheels only for Python 3.11 and 3.12.
"""

import argparse
import os
import platform
import shlex
import subprocess
import sys
import tomllib
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from tools.notebooks import ROOT
from tools.test import BY_NOTEBOOK, QUICK_TESTS
from tools.wheels import pins

# As googlecolab/backend-info lists them for August 2026, with Python 3.13.
COLAB = [
    "ipywidgets==7.7.1",
    "matplotlib==3.10.0",
    "numba==0.61.2",
    "numpy==2.1.3",
    "openpyxl==3.1.5",
    "pandas==2.2.3",
    "pillow==11.3.0",
    "scipy==1.16.3",
    "sympy==1.14.0",
    "tqdm==4.67.3",
]
# What the tests themselves import, at the versions of requirements-dev.txt.
TEST_TOOLS = {
    "hypothesis",
    "nbval",
    "networkx",
    "pytest",
    "pytest-xdist",
    "sphinx-book-theme",
    "sphinx-external-toc",
}
# Another pandas prints its tables differently, so here a cell need only run.
NOTEBOOKS = f"{BY_NOTEBOOK} --nbval-lax --nbval-current-env book"


def lowest() -> list[str]:
    """The least version of each dependency that pyproject.toml allows."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    return [each.replace(">=", "==") for each in project["project"]["dependencies"]]


def install(folder: Path, python: str, versions: list[str]) -> str:
    """Make the environment, and return its Python. uv is here for its speed."""
    pinned = pins(
        ROOT / "requirements-dev.txt", sys.platform, platform.machine(), minor=11
    )
    tools = [pin for pin in pinned if pin.split("==")[0] in TEST_TOOLS]
    uv = [sys.executable, "-m", "uv", "--quiet"]
    subprocess.run([*uv, "venv", "--clear", "--python", python, folder], check=True)
    installing = [*uv, "pip", "install", "--python", str(folder), *versions, *tools]
    subprocess.run([*installing, "--editable", str(ROOT)], check=True)
    return str(folder / ("Scripts" if sys.platform == "win32" else "bin") / "python")


def test(name: str, python: str, versions: list[str], tests: str) -> bool:
    """Whether the tests pass. Their log is printed whole, so that two do not mix."""
    folder = ROOT / "_build" / "versions" / name
    python = install(folder, python, versions)
    settings = {
        # Two versions of Numba would keep overwriting each other's cache.
        "NUMBA_CACHE_DIR": str(folder / "numba"),
        "OPENBLAS_NUM_THREADS": "1",
    }
    # Old packages warn by the thousand of each other's deprecations.
    options = ["-p", "no:cacheprovider", "--disable-warnings"]
    done = subprocess.run(
        [python, "-m", "pytest", *options, *shlex.split(tests)],
        cwd=ROOT,
        env=os.environ | settings,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    )
    print(f"{name}: {' '.join(versions)}\n{done.stdout}", flush=True)
    return done.returncode == 0


def main() -> None:
    parser = argparse.ArgumentParser(description="Test on other versions.")
    choice = parser.add_mutually_exclusive_group()
    choice.add_argument("--only", choices=["lowest", "colab"], help="default: both")
    choice.add_argument(
        "--notebooks", action="store_true", help="run the book on Colab's instead"
    )
    parser.add_argument(
        "--colab-python", default=sys.executable, help="default: this one"
    )
    options = parser.parse_args()

    sets = {
        "lowest": (sys.executable, lowest()),
        "colab": (options.colab_python, COLAB),
    }
    if options.notebooks:
        passed = test("colab", *sets["colab"], NOTEBOOKS)
    else:
        names = [options.only] if options.only else list(sets)
        # One process for each set, since a second would compile every kernel again.
        with ThreadPoolExecutor() as pool:
            runs = [pool.submit(test, name, *sets[name], QUICK_TESTS) for name in names]
        passed = all([run.result() for run in runs])
    sys.exit(0 if passed else 1)


if __name__ == "__main__":
    main()
