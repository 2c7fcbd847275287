"""Run the model on a network."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from seirs_lib import _checks
from seirs_lib._model import Rates, as_tuple, single_rates
from seirs_lib._network.graphs import read_graph
from seirs_lib._network.play import Stage, play
from seirs_lib._network.start import read_start
from seirs_lib._network.tickets import network_of
from seirs_lib._run import DAILY, Run, from_rows
from seirs_lib._schedule import Schedule, as_schedule, periods
from seirs_lib._sites import MAX_DAYS, checked_runs, checked_snapshots

MAX_WORK = 1e11


def simulate_network(
    rates: Rates | Schedule[Rates],
    graph: Any,
    days: int = 600,
    infected: int | None = None,
    *,
    exposure: str = "share",
    rng: Any = None,
    start: Any = None,
    snapshots: Iterable[int] = (),
    runs: int | None = None,
    ignore_weights: bool = False,
    progress: bool = True,
) -> Run:
    """Run the model's six transitions on a network, exactly, in continuous time.

    There may be up to 25 million people, 500 million one-way links and 100,000
    days. People × days × the sum of the five rates may be up to 1e11.

    On the lattice's own graph it has the same sequence of states as ``simulate``, in
    distribution. The clocks differ a little: the lattice has exactly N picks a day.

    Reading a NetworkX graph takes longer than one wave. For many calls, convert it
    once with ``networkx.to_scipy_sparse_array(graph).T``. The ``.T`` matters if the
    graph is directed.

    Parameters
    ----------
    rates
        Fixed rates, or a Schedule of them.
    graph
        A NetworkX graph, in which a directed edge from u to v lets u infect v. Or a
        square SciPy sparse matrix, whose row i is above 0 at those who can infect
        i. A link of weight 0 is no link, and nor is a link to oneself. All others
        count alike, and a repeated one once. People with no links are allowed.
    days
        Length of the run.
    infected
        People moved from S to E on day 0, at random. Default 20, or 0 with
        ``start``.
    exposure
        With ``"share"``, a susceptible person is infected at the rate ``beta``
        times the share of her neighbours in E, as on the lattice. With ``"count"``
        it is ``beta`` times their number, over the mean number of neighbours.
    rng
        A seed, or anything else that ``numpy.random.default_rng`` takes.
    start
        Each person's ``Site`` on day 0: an array in the graph's order, or a dict
        or Series by node, in which those left out are in S. It is not changed. Or
        an earlier Run of this function, to go on from its last day: people are
        matched by node, or by position in a matrix. Or a dict or Series of the
        fractions or the people in S, E, I and R, or a run of the equations; they
        are placed at random.
    snapshots
        Days on which to keep everyone's ``Site``, in the graph's order, in
        ``Run.snapshots``: 500 MB at most. Keeping them does not change the run.
    runs
        How many, with one row each; by default a single run, with no rows. Up to
        100,000, and with ``runs * days`` at most ten million.
    ignore_weights
        There is a warning if the links have unequal weights, unless this is True.
    progress
        Whether to show a progress bar, once the runs have taken two seconds.

    Examples
    --------
    >>> from scipy.sparse import eye_array
    >>> queue = eye_array(4, k=-1)  # each person can infect only the next
    >>> run = simulate_network(Rates(1e6, 0.1, phi=0), queue, start={1: 1}, rng=1)
    >>> float(run.R[-1])
    0.75
    """
    _checks.one_of("exposure", exposure, "share", "count")
    days = _checks.whole_number("days", days, 0, MAX_DAYS)
    rng = _checks.generator(rng)
    stages = _stages(rates, days)
    links = read_graph(graph)
    _check_work(links.size, days, stages)
    kept = checked_snapshots(snapshots, days, links.size)
    if runs is not None:
        runs = checked_runs(runs, days, kept)
    first_day = read_start(start, infected, links)
    if links.unequal_weights and not ignore_weights:
        _checks.warn(
            "graph has links of unequal weight, or some repeated, and simulate_network "
            "counts every link alike. Drop the links that are too weak to count, and "
            "pass ignore_weights=True"
        )
    network = network_of(links, exposure)

    if runs is None:
        state = first_day.draw(rng)
        rows, pictures = play(network, state, stages, kept, rng)
        return from_rows(rows, snapshots=pictures, _lattice=state, _people=links.nodes)

    from tqdm import trange

    rows = np.empty((len(DAILY), runs, days + 1))
    for run in trange(runs, unit="run", delay=2, leave=False, disable=not progress):
        rows[:, run], _ = play(network, first_day.draw(rng), stages, kept, rng)
    return from_rows(rows)


def _stages(rates: Any, days: int) -> list[Stage]:
    schedule = as_schedule(rates)
    for value in schedule.values():
        single_rates(value)
    return [
        Stage(begin, end, as_tuple(value))
        for begin, end, value in periods(days, schedule)
    ]


def _check_work(people: int, days: int, stages: list[Stage]) -> None:
    work = people * sum((end - begin) * sum(rates) for begin, end, rates in stages)
    if work > MAX_WORK:
        raise ValueError(
            f"{people:,} people × days={days} × the sum of the rates is {work:.3g}, "
            f"and the limit is {MAX_WORK:.0e}: lower one of them"
        )
