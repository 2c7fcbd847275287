"""One run of a notebook serves both nbval and the tests of its claims.

The run is in an IPython kernel inside this process, so its variables and figures stay
within reach. `make book` runs each notebook in a process of its own, and so does
`pytest --nbval book`, which does not load this file.
"""

import atexit
import contextlib
import dataclasses
import sys
import tempfile
from functools import cache
from types import SimpleNamespace
from unittest import mock

import matplotlib.pyplot as plt
import pytest
from ipykernel.inprocess import InProcessKernelManager
from IPython.core.history import HistoryManager
from IPython.display import display
from nbval.kernel import RunningKernel

from seirs_lib.explorer import Explorer
from tools.notebooks import read


@dataclasses.dataclass
class Chapter:
    client: object  # its queues hold every message of the run
    names: dict
    figures: list = dataclasses.field(default_factory=list)
    results: dict = dataclasses.field(default_factory=dict)  # by cell id
    requests: list = dataclasses.field(default_factory=list)  # source, message id
    errors: list = dataclasses.field(default_factory=list)

    @property
    def v(self):
        """The notebook's variables, as attributes."""
        return SimpleNamespace(**self.names)

    @property
    def explorers(self):
        return [each for each in self.results.values() if isinstance(each, Explorer)]


@contextlib.contextmanager
def kernel_in_this_process():
    """A new kernel and its client. IPython leaves no trace of itself afterwards."""
    manager, main = InProcessKernelManager(), sys.modules["__main__"]
    with mock.patch.object(HistoryManager, "enabled", False):
        manager.start_kernel()
    kernel, client = manager.kernel, manager.client()
    client.start_channels()

    def address_printing(_):
        """Or nbval cannot tell which cell printed what."""
        for stream in (kernel.stdout, kernel.stderr):
            stream.set_parent(kernel.get_parent("shell"))

    kernel.shell.events.register("pre_run_cell", address_printing)
    try:
        yield kernel, client
    finally:
        manager.shutdown_kernel()
        atexit.unregister(kernel.shell.atexit_operations)
        type(kernel.shell).clear_instance()
        sys.modules["__main__"] = main


@cache
def run_notebook(path):
    def keep_figure():
        chapter.figures.append(plt.gcf())
        display(plt.gcf())  # as text, since nbval compares no images
        plt.close()

    with (
        tempfile.TemporaryDirectory() as folder,
        contextlib.chdir(folder),
        mock.patch.object(plt, "show", keep_figure),
        kernel_in_this_process() as (kernel, client),
    ):
        plt.close("all")
        chapter = Chapter(client, kernel.shell.user_ns)
        for cell in read(path).cells:
            if cell.cell_type == "code":
                chapter.requests.append((cell.source, client.execute(cell.source)))
                outcome = kernel.shell.last_execution_result
                chapter.results[cell.id] = outcome.result
                if not outcome.success:
                    chapter.errors.append(
                        outcome.error_before_exec or outcome.error_in_exec
                    )
    return chapter


class FinishedKernel(RunningKernel):
    """What nbval talks to: each cell has run already, and its replies are waiting."""

    def __init__(self, path):
        chapter = run_notebook(path)
        self.kc, self._requests = chapter.client, iter(chapter.requests)

    def execute_cell_input(self, cell_input, allow_stdin=None):
        return next(sent for source, sent in self._requests if source == cell_input)

    def is_alive(self):
        return True

    def stop(self):
        pass


@pytest.hookimpl(wrapper=True)
def pytest_runtest_setup(item):
    with mock.patch(
        "nbval.plugin.RunningKernel", lambda *_, **__: FinishedKernel(item.path)
    ):
        return (yield)
