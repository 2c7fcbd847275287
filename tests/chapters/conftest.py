import pytest

from tests.chapters import kernel
from tools.notebooks import notebooks


def pytest_configure(config):
    # As a plugin, since a conftest's hooks do not reach the notebooks in book/.
    config.pluginmanager.register(kernel)


@pytest.fixture(scope="session")
def chapter():
    """Give it the start of a notebook's name, such as "04"."""

    def by_prefix(prefix):
        (path,) = [each for each in notebooks() if each.name.startswith(prefix)]
        ran = kernel.run_notebook(path)
        if ran.errors:
            raise ran.errors[0]
        return ran

    return by_prefix
