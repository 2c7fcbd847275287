import multiprocessing
import signal
import time
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from seirs_lib import Rates, ensemble
from seirs_lib._lattice import ensemble as module
from tests.reference import table

USUAL = Rates(0.5, 0.1)


def small(**options):
    return table(ensemble(USUAL, 6, side=40, q=8, days=30, rng=1, **options))


def test_there_is_one_row_for_each_run_and_they_differ():
    assert small().shape == (4, 6, 31)
    assert len(np.unique(small()[2], axis=0)) == 6


def test_threads_and_processes_give_the_same_runs_and_stay_open():
    spawn = multiprocessing.get_context("spawn")
    for pool in (
        ThreadPoolExecutor(1),
        ThreadPoolExecutor(5),
        ProcessPoolExecutor(2, spawn),
    ):
        with pool:
            assert_array_equal(small(executor=pool), small())
            assert pool.submit(abs, -1).result() == 1


@pytest.mark.scheduled
def test_a_local_dask_cluster_gives_the_same_runs():
    from distributed import Client

    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    with Client(n_workers=2, **options) as client:
        assert_array_equal(small(executor=client.get_executor()), small())


@pytest.mark.usefixtures("interruptible")
def test_an_interrupt_stops_the_running_work_and_drops_the_rest(monkeypatch):
    begun, finished, play = [], [], module.play

    def watched(*arguments):
        begun.append(1)
        if len(begun) == 1:
            time.sleep(0.2)
            signal.raise_signal(signal.SIGINT)
        finished.append(play(*arguments))

    monkeypatch.setattr(module, "play", watched)
    with pytest.raises(KeyboardInterrupt):
        ensemble(USUAL, 500, days=20_000, method="sweep", rng=1)
    assert len(begun) < 500 and not finished


def test_a_failure_cancels_what_waits_on_a_users_executor():
    futures = []

    class Failing(Executor):
        def submit(self, *_):
            futures.append(Future())
            if len(futures) == 1:
                futures[0].set_exception(OSError("worker lost"))
            return futures[-1]

    with pytest.raises(OSError, match="worker lost"):
        small(executor=Failing())
    assert [future.cancelled() for future in futures] == [False] + [True] * 5


@pytest.mark.slow
@pytest.mark.parametrize("progress", [True, False])
def test_long_work_shows_progress_on_request(progress, monkeypatch, capsys):
    play = module.play
    monkeypatch.setattr(module, "play", lambda *a: (time.sleep(0.45), play(*a))[1])
    with ThreadPoolExecutor(1) as pool:
        small(executor=pool, progress=progress)
    assert ("/6" in capsys.readouterr().err) == progress


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"runs": 0}, "runs must be a whole number"),
        ({"runs": 100_000}, r"runs \* days must be at most"),
        ({"executor": 4}, "executor must be"),
        ({"q": 5}, "nearest valid"),
    ],
)
def test_bad_arguments_are_named(arguments, message):
    with pytest.raises((TypeError, ValueError), match=message):
        ensemble(USUAL, **arguments)
