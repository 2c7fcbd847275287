"""The data in Part I's figures, and the claims in its prose."""

import numpy as np
from numpy.testing import assert_allclose
from pytest import approx

from seirs_lib import Rates
from tests.chapters.drawn import curves, named, shown
from tests.reference import solution

USUAL = Rates(0.5, 0.1)


def test_first_outbreak(chapter):
    ran, expected = chapter("01"), solution(USUAL, 600)
    assert_allclose([y for _, y in curves(ran.figures[1].axes[0])], expected, atol=1e-8)
    assert expected[2, :22].max() < 0.005 and 0.22 < expected[2].max() < 0.25
    longer = shown(ran, "I", immune_days=240).y
    assert longer.max() == approx(expected[2].max(), rel=0.02)


def test_bifurcation_diagram(chapter):
    ran = chapter("02")
    ax = ran.figures[0].axes[0]
    for label in ("endemic", "end of a long run"):
        beta, level = named(ax, label)
        assert_allclose(level, np.nan_to_num(Rates(beta, 0.1).endemic.I), atol=1e-8)
    assert named(ax, "impossible")[1].max() < 1e-12
    assert approx(4 / 5, abs=0.02) == USUAL.endemic.I / Rates(1, 0.1).endemic.I
    assert (
        shown(ran, "the town", omega=0.02).y
        == 0
        < shown(ran, "I", omega=0.02).y.max() - 0.01
    )


def test_three_measures(chapter):
    ran = chapter("03")
    for ax, name in zip(ran.figures[0].axes, ("beta", "alpha", "omega"), strict=True):
        (grid, r0), _, _, (critical, _) = curves(ax)
        assert_allclose(r0, USUAL.replace(**{name: grid}).r0)
        assert USUAL.replace(**{name: critical}).r0 == approx(1)
    assert float(shown(ran, "R₀", beta=0.4, alpha=0.2, omega=0.005).text) < 1
    assert USUAL.critical_beta / USUAL.beta == approx(1 / 3, abs=0.01)
    assert 1 / (USUAL.critical_alpha + USUAL.gamma) == approx(2)


def eigenvalues(rates):
    """From the Jacobian as the paper prints it."""
    b, a, w, g, p = rates.beta, rates.alpha, rates.omega, rates.gamma, rates.phi
    s, e, *_ = rates.endemic
    return np.linalg.eigvals(
        [[-b * e - p - w, -b * s - p, -p], [b * e, b * s - g - a, 0], [0, a, -g]]
    )


def test_the_papers_figure_2(chapter):
    ran = chapter("04")
    maps = [ax.collections[0].get_array() for ax in ran.figures[0].axes[:4]]
    for omega, Q, largest in ((0, *maps[:2]), (0.01, *maps[2:])):
        assert_allclose(Q.mask, Rates(ran.v.betas, ran.v.alphas, omega).r0 <= 1)
        assert largest.max() < 0
        for row, column in ((100, 20), (200, 1), (180, 55)):
            x, y, z = roots = eigenvalues(Rates(row / 200, column / 200, omega))
            assert largest[row, column] == approx(roots.real.max())
            assert Q[row, column] == approx(
                -(((x - y) * (y - z) * (z - x)) ** 2).real / 108, rel=1e-6, abs=0
            )


def test_the_band_and_the_waves(chapter):
    ran = chapter("04")
    for omega in (0, 0.01):
        for alpha, edge in named(ran.figures[1].axes[0], f"ω = {omega}").T[::10]:
            beta = edge * Rates(1, alpha, omega).critical_beta
            assert not eigenvalues(Rates(beta * 0.9999, alpha, omega)).imag.any()
            assert eigenvalues(Rates(beta * 1.0001, alpha, omega)).imag.any()
    (_, full), (_, linear) = curves(ran.figures[2].axes[0])
    assert np.abs(full - linear).max() < 0.07 * full.max()
    assert ran.v.period == approx(2 * np.pi / eigenvalues(USUAL).imag.max())
    assert np.greater(ran.v.waves(USUAL.replace(phi=1 / 360)), ran.v.waves(USUAL)).all()
