"""simulate_network against the master equation, the lattice, percolation and EoN."""

import itertools

import networkx as nx
import numpy as np
import pytest
from scipy import linalg, sparse, stats

from seirs_lib import Rates, Schedule, ensemble, neighbourhood, simulate_network

pytestmark = pytest.mark.slow

S, E, I, R = range(4)
# Row i holds those who can infect i. Person 0 is a hub, and two links are one-way.
HOUSE = np.array([[0, 1, 1, 1], [1, 0, 0, 0], [1, 1, 0, 0], [1, 0, 1, 0]])
FIRST = (E, S, S, R)
BEFORE, AFTER = Rates(2, 0.4, 0.1, 0.3, 0.8), Rates(1, 0.1, 0.3, 0.6, 1.5)
SWITCHED = Schedule({0: BEFORE, 1.3: AFTER})
STATES = list(itertools.product(range(4), repeat=4))


def generator(rates, exposure):
    q = HOUSE.sum(axis=1)
    table = np.zeros((256, 256))
    for row, state in enumerate(STATES):
        near = HOUSE @ (np.array(state) == E) / (q if exposure == "share" else q.mean())
        for person, now in enumerate(state):
            exits = {
                S: {E: rates.beta * near[person], R: rates.omega},
                E: {I: rates.alpha, R: rates.gamma},
                I: {R: rates.gamma},
                R: {S: rates.phi},
            }
            for then, rate in exits[now].items():
                table[row, row + (then - now) * 4 ** (3 - person)] = rate
    return table - np.diag(table.sum(axis=1))


def p_value(houses, exposure):
    """Of a chi-squared test on the states of many houses on day 2."""
    moves = linalg.expm(1.3 * generator(BEFORE, exposure))
    moves = moves @ linalg.expm(0.7 * generator(AFTER, exposure))
    expected = len(houses) * moves[STATES.index(FIRST)]
    seen = np.bincount(houses @ [64, 16, 4, 1], minlength=256)
    rare = expected <= max(10, expected.min())
    pooled = (np.r_[x[~rare], x[rare].sum()] for x in (seen, expected))
    return stats.chisquare(*pooled).pvalue


@pytest.mark.parametrize(
    ("exposure", "other"), [("share", "count"), ("count", "share")]
)
@pytest.mark.parametrize(("copies", "runs"), [(1, 2000), (25, 400), (200_000, 1)])
def test_the_master_equation(exposure, other, copies, runs):
    # Houses with no links between them are independent, but share the kernel's lists.
    street = sparse.kron(sparse.eye_array(copies), HOUSE, format="csr")
    options = {"start": np.tile(FIRST, copies), "snapshots": [2], "exposure": exposure}
    rng = np.random.default_rng(1)
    ends = [
        simulate_network(SWITCHED, street, 2, rng=rng, **options).snapshots[2]
        for _ in range(runs)
    ]
    houses = np.reshape(ends, (-1, 4))
    assert p_value(houses, exposure) > 1e-3
    assert p_value(houses, other) < 1e-3


def assert_same_means(ours, theirs):
    """Each column, within four standard errors."""
    error = np.hypot(stats.sem(ours), stats.sem(theirs))
    assert np.all(np.abs(np.mean(ours, 0) - np.mean(theirs, 0)) < 4 * error)
    assert np.all(error < 0.02 * np.mean(theirs, 0))


def test_the_lattice_on_its_own_graph():
    side, q, days, rates = 40, 16, [10, 30, 60], Rates(0.5, 0.1, 0.002)
    graph = nx.Graph(
        ((y, x), ((y + dy) % side, (x + dx) % side))
        for y, x in np.ndindex(side, side)
        for dy, dx in neighbourhood(q).tolist()
    )
    matrix = nx.to_scipy_sparse_array(graph)
    ours = [simulate_network(rates, matrix, 60, rng=k) for k in range(1000)]
    theirs = ensemble(rates, 1000, side=side, q=q, days=60, rng=1, progress=False)
    for name in ("S", "I", "R"):
        mine = [getattr(run, name)[days] for run in ours]
        assert_same_means(mine, getattr(theirs, name)[:, days])
    for name in ("infections", "identified"):
        mine = [getattr(run, name).cumsum()[days] for run in ours]
        assert_same_means(mine, getattr(theirs, name).cumsum(axis=1)[:, days])


@pytest.mark.parametrize("beta", [0.06, 0.2, 0.5])
def test_bond_percolation(beta):
    q = np.repeat([0, 3, 6, 30], [2_000, 20_000, 24_000, 4_000])
    rng = np.random.default_rng(1)
    sizes = []
    for _ in range(12):
        pairs = rng.permutation(np.repeat(np.arange(len(q)), q)).reshape(2, -1)
        half = sparse.coo_array((np.ones(pairs.shape[1]), pairs), (len(q), len(q)))
        rates = Rates(beta, 0.1, phi=0)
        run = simulate_network(
            rates, half + half.T, 2000, 40, exposure="count", rng=rng
        )
        sizes.append(run.R[-1])
    tau = beta / q.mean()
    crosses, unseeded, safe = tau / (tau + 0.1 + 1 / 14), 1 - 40 / len(q), 1.0
    for _ in range(300):
        escapes = unseeded * np.average(safe ** (q - 1.0), weights=q)
        safe = 1 - crosses * (1 - escapes)
    expected = 1 - unseeded * np.mean(safe**q)
    assert (expected > 0.2) == (crosses * np.average(q - 1, weights=q) > 1)
    assert np.mean(sizes) == pytest.approx(expected, abs=4 * stats.sem(sizes))
    assert stats.sem(sizes) < 0.003


@pytest.mark.scheduled
def test_eon():
    import EoN

    graph = nx.powerlaw_cluster_graph(500, 3, 0.5, seed=1)
    rates, days, first = Rates(0.6, 0.1, phi=0), [5, 10, 20], range(480, 500)
    tau, rng = rates.beta * 500 / (2 * graph.size()), np.random.default_rng(1)
    start, matrix = dict.fromkeys(first, E), nx.to_scipy_sparse_array(graph)
    ours, theirs = [], []
    for _ in range(400):
        run = simulate_network(
            rates, matrix, 20, start=start, exposure="count", rng=rng
        )
        ours.append(500 * np.r_[run.S[days], run.E[days]])
        # EoN's infectious are our E, who leave by testing or by recovery.
        t, s, e, _ = EoN.fast_SIR(
            graph, tau, rates.alpha + rates.gamma, list(first), tmax=20, rng=rng
        )
        then = np.searchsorted(t, days, "right") - 1
        theirs.append(np.r_[s[then], e[then]])
    assert_same_means(ours, theirs)
