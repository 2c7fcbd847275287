"""Each expression that a chapter derives, against the one that the paper prints."""

import sympy as sp

from seirs_lib.symbolic import E, I, R, S, alpha, beta, equations, gamma, omega, phi

S_FREE, S_STAR = phi / (phi + omega), (gamma + alpha) / beta
BRACKET = (1 - S_STAR / S_FREE) / ((gamma + alpha) * (gamma + phi))
R0 = beta * phi / ((gamma + alpha) * (phi + omega))
EQUATIONS = {
    S: -beta * E * S - omega * S + phi * R,
    E: beta * E * S - (gamma + alpha) * E,
    I: alpha * E - gamma * I,
    R: gamma * (E + I) + omega * S - phi * R,
}
ENDEMIC = {
    S: S_STAR,
    E: gamma * phi * BRACKET,
    I: alpha * phi * BRACKET,
    R: gamma / (gamma + phi) * (1 - (1 - omega / gamma) * S_STAR),
}


def assert_same(ours, printed):
    if isinstance(printed, dict):
        assert set(ours) == set(printed)
        for key in printed:
            assert_same(ours[key], printed[key])
    else:
        assert sp.simplify(sp.sympify(ours).doit() - printed) == 0


def test_the_equations(chapter):
    v = chapter("01").v
    for ours in (equations, v.change, chapter("08").v.average):
        assert_same(ours, EQUATIONS)
    assert_same(v.lumped, beta * (v.E_all - I) * (v.S_all - R) - gamma * v.E_all)


def test_the_fixed_points(chapter):
    v = chapter("02").v
    assert_same(v.free, {S: S_FREE, E: 0, I: 0, R: omega / (phi + omega)})
    assert_same(v.endemic, ENDEMIC)
    for X in (E, I, R):
        assert_same(v.tidy[X].subs({v.S_star: S_STAR, v.S_dagger: S_FREE}), ENDEMIC[X])
    assert_same(v.threshold, (gamma + alpha) * (phi + omega) / phi)


def test_r0_the_critical_rates_and_the_differential(chapter):
    v = chapter("03").v
    for ours in (v.R0, v.largest, chapter("10").v.R0):
        assert_same(ours, R0)
    critical = {
        beta: (gamma + alpha) * (phi + omega) / phi,
        alpha: beta * phi / (phi + omega) - gamma,
        omega: beta * phi / (gamma + alpha) - phi,
    }
    assert_same(v.critical, critical)
    assert_same(
        v.weights,
        {beta: 1 / beta, alpha: -1 / (gamma + alpha), omega: -1 / (phi + omega)},
    )


def test_the_characteristic_polynomial(chapter):
    v = chapter("04").v
    lam, f = v.lam, v.f
    product = (
        (lam + gamma)
        * (lam + beta * E + phi + omega)
        * (lam - beta * S + gamma + alpha)
    )
    assert_same(
        v.characteristic,
        product + beta * E * ((lam + gamma) * (beta * S + phi) + alpha * phi),
    )
    roots = (-gamma, -(phi + omega), -(gamma + alpha) * (1 - v.R0))
    assert set(map(sp.expand, v.free_roots)) == set(map(sp.expand, roots))
    assert_same(v.a2, gamma + phi + omega + f)
    assert_same(v.a1, gamma * (phi + omega) + (gamma + alpha + gamma + phi) * f)
    assert_same(v.a0, (gamma + alpha) * (gamma + phi) * f)
    assert min(sp.Poly(v.hurwitz).coeffs()) > 0
    p, q = v.c1 - v.c2**2 / 3, 2 * v.c2**3 / 27 - v.c2 * v.c1 / 3 + v.c0
    assert_same(v.Q, (p / 3) ** 3 + (q / 2) ** 2)


def test_the_second_derivatives(chapter):
    v = chapter("05").v
    dS, dE, dI, dR = v.dot.values()
    printed = {
        S: -beta * (S * dE + E * dS) - omega * dS + phi * dR,
        E: beta * (S * dE + E * dS) - (gamma + alpha) * dE,
        I: alpha * dE - gamma * dI,
        R: gamma * (dE + dI) + omega * dS - phi * dR,
    }
    assert_same(v.second, printed)


def test_results_beyond_the_paper_are_those_in_the_prose(chapter):
    v = chapter("06").v
    assert_same(v.sir_peak, 1 - (1 + sp.log(v.rho)) / v.rho)
    assert_same(v.falling.subs(v.rho, 1 / S_STAR), beta * (gamma + alpha) * E)
    v = chapter("07").v
    late, bonus = beta * v.S_dagger - gamma - alpha, beta * (1 - v.S_dagger) / v.mu
    assert_same(v.gain, late * v.t + bonus * (1 - sp.exp(-v.mu * v.t)))
    assert set(chapter("08").v.chances) == {1, S_STAR}
    assert_same(chapter("09").v.level, ENDEMIC[I])
    v = chapter("10").v
    assert_same(v.multiplier**3, v.a * v.b * v.c * v.beta_0 * phi)
