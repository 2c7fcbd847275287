import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from seirs_lib import Rates, Schedule, Site, neighbourhood, simulate
from tests.reference import table

USUAL = Rates(0.5, 0.1)
methods = pytest.mark.parametrize("method", ["events", "sweep"])


def as_set(offsets):
    return set(map(tuple, offsets.tolist()))


@pytest.mark.parametrize(
    ("q", "radius_squared"),
    [
        (4, 1),
        (8, 2),
        (12, 4),
        (20, 5),
        (24, 8),
        (48, 16),
        (96, 29),
        (192, 61),
        (768, 244),
    ],
)
def test_whole_discs(q, radius_squared):
    span = range(-16, 17)
    disc = {(y, x) for y in span for x in span if 0 < y * y + x * x <= radius_squared}
    assert as_set(neighbourhood(q)) == disc


@given(st.integers(1, 3000))
def test_every_neighbourhood_is_nearest_and_has_quarter_turn_symmetry(fours):
    near = as_set(neighbourhood(4 * fours))
    assert len(near) == 4 * fours
    assert near == {(x, -y) for y, x in near}
    furthest, span = max(y * y + x * x for y, x in near), range(-70, 71)
    assert {(y, x) for y in span for x in span if 0 < y * y + x * x < furthest} <= near


def test_sixteen_is_the_stated_pinwheel():
    extra = as_set(neighbourhood(16)) - as_set(neighbourhood(12))
    assert extra == {(1, 2), (2, -1), (-1, -2), (-2, 1)}


@methods
@pytest.mark.parametrize("q", [4, 16, 48])
def test_infection_reaches_just_the_neighbours_and_wraps_around(method, q):
    """A case in the corner, and one susceptible site at a time among the immune."""
    rates, reached = Rates(1, 0, gamma=1e-12, phi=0), set()
    for y, x in np.ndindex(9, 9):
        start = np.full((11, 11), Site.R)
        start[y - 4, x - 4], start[0, 0] = Site.S, Site.E
        if (
            simulate(rates, q=q, days=1000, start=start, rng=1, method=method).E[-1]
            > 0.01
        ):
            reached.add((y - 4, x - 4))
    assert reached == as_set(neighbourhood(q))


@methods
def test_the_seed_alone_decides_the_run(method):
    rates = Schedule({0: USUAL, 10.5: USUAL.replace(omega=0.02), 20: USUAL})

    def run(rng, **options):
        return simulate(rates, 60, 8, 40, rng=rng, method=method, **options)

    filmed = run(np.random.default_rng(1), snapshots=[0, 7, 10, 20, 40])
    assert_array_equal(table(run(1)), table(filmed))
    assert not np.array_equal(table(run(1)), table(run(2)))
    assert list(filmed.snapshots) == [0, 7, 10, 20, 40]


chance = st.floats(0, 0.5)


@methods
@given(
    st.builds(Rates, chance, chance, chance, st.floats(0.01, 0.5), st.floats(0, 1)),
    st.integers(0, 144),
    st.sampled_from([4, 16, None]),
)
def test_the_counts_are_those_of_the_lattice(method, rates, infected, q):
    run = simulate(
        rates, 12, q, 15, infected, rng=1, method=method, snapshots=range(16)
    )
    counted = [
        np.bincount(each.ravel(), minlength=4) for each in run.snapshots.values()
    ]
    assert_allclose(table(run).T * 144, counted)
    assert counted[0].tolist() == [144 - infected, infected, 0, 0]


def test_a_starting_lattice_is_used_and_left_alone():
    start = np.zeros((30, 30), dtype=np.uint8).T
    start[3, 5:9], start[:, 20] = Site.E, Site.R
    before = start.copy()
    run = simulate(USUAL, q=8, days=30, start=start, rng=1, snapshots=[0, 30])
    assert_array_equal(start, before)
    assert_array_equal(run.snapshots[0], before)
    assert (run.snapshots[30] != before).any()


def test_q_equal_to_the_population_means_everyone():
    runs = [table(simulate(USUAL, 15, q, 30, rng=1)) for q in (225, None)]
    assert_array_equal(*runs)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"rates": Rates(0.9, 0.1, 0.2)}, r"beta \+ omega is a probability.*got 1.1"),
        ({"rates": Rates(0.5, 0.95)}, r"alpha \+ gamma is a probability"),
        ({"rates": Schedule({0: USUAL, 9: USUAL.replace(phi=2)})}, "phi is a prob"),
        ({"q": 50}, "nearest valid q is 48 or 52"),
        ({"q": 0}, "nearest valid q is 4$"),
        ({"q": "all"}, "q must be a number"),
        ({"q": Schedule({0: 4, 5: 7})}, "got 7"),
        ({"q": 768, "side": 30}, "wider than the lattice"),
        ({"q": 10**6}, "wider than the lattice"),
        ({"side": 4, "infected": 17}, "infected.* from 0 to 16; got 17"),
        ({"side": 10**6}, "side must be a whole number from 1 to 5,000"),
        ({"side": 5000, "days": 10**5}, "the limit is 1e"),
        ({"days": -1}, "days must"),
        ({"method": "fast"}, "'events' or 'sweep'"),
        ({"rng": "one"}, "rng must"),
        ({"rng": -1}, "rng must"),
        ({"snapshots": [601]}, "a day in snapshots"),
        ({"snapshots": 5}, "snapshots must be a list"),
        ({"side": 5000, "snapshots": range(600)}, "choose fewer days"),
        ({"start": np.zeros((3, 4))}, "got shape"),
        ({"start": [[0, 1], [0]]}, "different lengths"),
        ({"start": [["S"]]}, "values of type"),
        ({"start": np.full((3, 3), 256)}, "got the value 256"),
        ({"start": np.zeros((3, 3)), "side": 5}, "differs from start"),
        ({"start": np.zeros((3, 3)), "infected": 1}, "not both"),
    ],
)
def test_bad_arguments_are_named(arguments, message):
    with pytest.raises((TypeError, ValueError), match=message):
        simulate(**{"rates": USUAL, **arguments})
