"""The engines against exact and published answers.

Every test is seeded. A p-value must be above 1 in 1,000. The longest are
scheduled, since tests/release/ notices any change in what a seed gives.
"""

import numpy as np
import pytest
from scipy import stats

from seirs_lib import Rates, Schedule, ensemble, integrate
from tests.reference import table

pytestmark = pytest.mark.slow

S, E, I, R = range(4)
START = np.array([[E, S, S], [S, S, R], [S, I, E]])
# Every state of a 3 x 3 lattice: digit k in base 4 is site k.
STATES = np.arange(4**9)
SITES = STATES[:, None] // 4 ** np.arange(9) % 4


def where(values, site, state):
    """A view of the values for the lattices that have this site in this state."""
    return values.reshape(-1, 4, 4**site)[:, state]


def exact_counts(stages):
    """The chance of each (S, E, I) count, by following all 262,144 states."""
    chance = np.zeros(4**9)
    chance[START.ravel() @ 4 ** np.arange(9)] = 1
    hidden = (SITES == E).reshape(-1, 3, 3)
    for picks, rates, q in stages:
        if q == 4:
            share = np.mean([np.roll(hidden, k, a) for k in (1, -1) for a in (1, 2)], 0)
        else:
            share = np.broadcast_to(
                hidden.mean(axis=(1, 2), keepdims=True), hidden.shape
            )
        moves = []
        for site in range(9):
            for old, new, probability in [
                (S, E, rates.beta * share.reshape(-1, 9)[:, site]),
                (S, R, rates.omega),
                (E, I, rates.alpha),
                (E, R, rates.gamma),
                (I, R, rates.gamma),
                (R, S, rates.phi),
            ]:
                weights = np.broadcast_to(probability / 9, STATES.shape)
                moves.append((site, old, new, where(weights, site, old)))
        for _ in range(picks):
            before = chance.copy()
            for site, old, new, weight in moves:
                moved = where(before, site, old) * weight
                where(chance, site, old)[...] -= moved
                where(chance, site, new)[...] += moved
    codes = sum((state == SITES).sum(axis=1) * 10**state for state in (S, E, I))
    return np.bincount(codes, chance, minlength=1000)


def p_value(runs, chances):
    codes = np.rint(9 * (runs.S + 10 * runs.E + 100 * runs.I)[:, -1]).astype(int)
    seen, expected = np.bincount(codes, minlength=1000), chances * len(codes)
    common = expected >= 10
    pooled = [[*each[common], each[~common].sum()] for each in (seen, expected)]
    return stats.chisquare(*pooled).pvalue


GENTLE = Rates(0.5, 0.1, 0.03, gamma=0.08, phi=0.1)
CROWDED = Rates(0.7, 0.2, gamma=0.3, phi=0.6)


@pytest.mark.parametrize(
    ("rates", "q"),
    [
        (GENTLE, 4),
        pytest.param(GENTLE.replace(omega=0.15), None, marks=pytest.mark.scheduled),
        pytest.param(CROWDED, 4, marks=pytest.mark.scheduled),
        (Rates(0.9, 0.5, 0.1, gamma=0.5, phi=1), None),
    ],
)
def test_both_engines_have_the_exact_distribution(rates, q):
    chances = exact_counts([(18, rates, q)])
    for method in ("events", "sweep"):
        runs = ensemble(rates, 15_000, q=q, days=2, start=START, rng=1, method=method)
        assert p_value(runs, chances) > 1e-3, method


@pytest.mark.scheduled
def test_switches_of_rates_and_q_fall_on_the_right_pick():
    rates, q = (
        Schedule({0: GENTLE, 4 / 9: CROWDED, 1: GENTLE}),
        Schedule({0: 4, 12 / 9: None}),
    )
    stages = [(4, GENTLE, 4), (5, CROWDED, 4), (3, GENTLE, 4), (6, GENTLE, None)]
    one_pick_late = [(5, GENTLE, 4), (4, CROWDED, 4), *stages[2:]]
    right, wrong = exact_counts(stages), exact_counts(one_pick_late)
    for method in ("events", "sweep"):
        runs = ensemble(rates, 20_000, q=q, days=2, start=START, rng=2, method=method)
        assert p_value(runs, right) > 1e-3 > p_value(runs, wrong), method


@pytest.mark.parametrize(
    ("rates", "q"),
    [(Rates(0.5, 0.1), 16), (Rates(0.5, 0.1, 0.012), 48), (CROWDED, None)],
)
def test_the_engines_agree_on_a_larger_lattice(rates, q):
    fast, slow = (
        table(ensemble(rates, 400, 40, q, 50, rng=seed, method=method))
        for seed, method in enumerate(["events", "sweep"])
    )
    p = stats.ks_2samp(
        fast[..., [5, 20, 50]], slow[..., [5, 20, 50]], axis=1, method="asymp"
    )
    assert p.pvalue.min() > 1e-3 / p.pvalue.size


def test_with_everyone_a_neighbour_the_lattice_follows_the_equations():
    usual = Rates(0.5, 0.1, 0.002)
    rates = Schedule({0: usual, 15.5: usual.replace(beta=0.2), 60: usual})
    runs = table(ensemble(rates, 24, side=700, days=200, infected=4900, rng=3))
    gaps = runs.mean(axis=1) - table(integrate(rates, 200, e0=0.01))
    errors = runs.std(axis=1, ddof=1) / np.sqrt(24)
    assert np.abs(gaps[:, 20::20] / errors[:, 20::20]).max() < 5
    assert np.abs(gaps).max() < 0.003


@pytest.mark.scheduled
def test_the_threshold_of_tome_and_ziff_is_bracketed():
    """At beta/gamma = 4.66571, mean outbreak size grows as side**(43/24).

    That is the exponent of percolation. It is less below, and more above.
    """

    def exponent(ratio):
        rates, sizes = Rates(0.9, 0, gamma=0.9 / ratio, phi=0), []
        for side in (40, 160):
            runs = ensemble(rates, 1200, side, 4, 2000, infected=1, rng=side)
            assert np.mean(runs.E[:, -1] == 0) > 0.99
            sizes.append(runs.R[:, -1].mean() * side**2)
        return np.log(sizes[1] / sizes[0]) / np.log(4)

    assert exponent(4.45) < 43 / 24 < exponent(4.9)
