import gc
import os
import signal

import matplotlib
import pytest
from hypothesis import settings

matplotlib.use("agg")
# SymPy and Numba keep millions of objects, which Python would otherwise keep scanning.
gc.set_threshold(100_000)
settings.register_profile(
    "quick", derandomize=True, max_examples=40, deadline=None, database=None
)
settings.load_profile("quick")

SHARED = {"chapter", "site", "wheel_python"}


@pytest.fixture
def interruptible():
    """A job that a shell starts in the background ignores Ctrl-C."""
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, previous)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Tests that share a kernel or a costly fixture go to one process."""
    for item in items:
        if item.path.suffix == ".ipynb":
            item.add_marker(pytest.mark.xdist_group("chapter"))
        for shared in SHARED.intersection(getattr(item, "fixturenames", ())):
            item.add_marker(pytest.mark.xdist_group(shared))


def pytest_sessionfinish(session):
    """In CI a skipped test is a failure."""
    reporter = session.config.pluginmanager.get_plugin("terminalreporter")
    if hasattr(session.config, "workerinput"):  # the main process sees every result
        return
    if os.environ.get("SEIRS_NO_SKIPS") and reporter.stats.get("skipped"):
        reporter.write_line("\nSEIRS_NO_SKIPS is set, and tests were skipped.")
        session.exitstatus = pytest.ExitCode.TESTS_FAILED
