"""The model in SymPy: its symbols, and its four equations, stated once.

``S``, ``E``, ``I`` and ``R`` are real symbols. The rates ``beta``, ``gamma`` and
``phi`` are positive; ``alpha`` and ``omega`` may also be zero. ``equations`` maps
each compartment to its rate of change, so ``equations[S]`` is dS/dt.
"""

from collections.abc import Mapping
from types import MappingProxyType
from typing import Any

import sympy as sp
from IPython.display import Math

from seirs_lib import _model

__all__ = [
    "E",
    "I",
    "R",
    "S",
    "alpha",
    "beta",
    "equations",
    "gamma",
    "omega",
    "phi",
    "show",
    "values",
]

S, E, I, R = sp.symbols("S E I R", real=True)
beta, gamma, phi = sp.symbols("beta gamma varphi", positive=True)
alpha, omega = sp.symbols("alpha omega", nonnegative=True)

equations: Mapping[sp.Symbol, sp.Expr] = MappingProxyType(
    {
        S: -beta * E * S - omega * S + phi * R,
        E: beta * E * S - (gamma + alpha) * E,
        I: alpha * E - gamma * I,
        R: gamma * (E + I) + omega * S - phi * R,
    }
)


def values(rates: _model.Rates) -> dict[sp.Symbol, float]:
    """Pair each symbol with its number, for ``expression.subs(values(rates))``."""
    numbers = _model.as_tuple(_model.single_rates(rates))
    return dict(zip((beta, alpha, omega, gamma, phi), numbers, strict=True))


def show(results: Mapping[Any, Any], name: str = "#") -> Math:
    r"""Typeset a dict as equations, one a line.

    Parameters
    ----------
    results
        Left side to right side. A left side is a SymPy symbol or a LaTeX string.
    name
        LaTeX that dresses each left side, which stands in for ``#``:
        ``r"\dot{#}"`` or ``"#^*"``.
    """
    lines = [
        name.replace("#", left if isinstance(left, str) else sp.latex(left))
        + f" &= {sp.latex(right)}"
        for left, right in results.items()
    ]
    return Math(r"\begin{aligned}" + r" \\[4pt] ".join(lines) + r"\end{aligned}")
