import os

import matplotlib
import pytest
from hypothesis import settings

matplotlib.use("agg")
settings.register_profile(
    "quick", derandomize=True, max_examples=40, deadline=None, database=None
)
settings.load_profile("quick")


def pytest_sessionfinish(session):
    """In CI a skipped test is a failure."""
    reporter = session.config.pluginmanager.get_plugin("terminalreporter")
    if os.environ.get("SEIRS_NO_SKIPS") and reporter.stats.get("skipped"):
        reporter.write_line("\nSEIRS_NO_SKIPS is set, and tests were skipped.")
        session.exitstatus = pytest.ExitCode.TESTS_FAILED
