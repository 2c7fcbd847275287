"""The next-generation matrix F/V, of new cases over the ways out of infection.

A flow into the infected compartments from outside them counts as new cases. Its slopes
at the disease-free town make F, and the slopes of the flows out of them make V.
"""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import sympy as sp

from seirs_lib import _checks
from seirs_lib.flows._arrows import Flow, describe, symbols_in
from seirs_lib.flows._at import read_point
from seirs_lib.flows._program import Program
from seirs_lib.flows._slips import warn_of_a_head_count

# Factoring is slow on a formula with more operations than this.
SHORT_FORMULA = 60

Point = dict[Any, sp.Expr]


class spectral_radius(sp.Function):
    """The largest size of a matrix's eigenvalues: a number, once its entries are."""

    @classmethod
    def eval(cls, matrix: sp.ImmutableMatrix) -> sp.Float | None:
        return None if matrix.free_symbols else sp.Float(cls._imp_(matrix.tolist()))

    @staticmethod
    def _imp_(rows: Any) -> Any:  # the name by which lambdify finds it
        """Any entry may be an array, and then so is the result."""
        flat = [np.asarray(entry, dtype=float) for row in rows for entry in row]
        entries = np.stack(np.broadcast_arrays(*flat), axis=-1)
        matrices = entries.reshape(*entries.shape[:-1], len(rows), len(rows))
        radius = np.abs(np.linalg.eigvals(matrices)).max(axis=-1)
        return radius if radius.ndim else float(radius)

    def _pythoncode(self, printer: Any) -> str:
        # As lists, since no library's matrix can hold arrays beside numbers.
        rows = (", ".join(map(printer._print, row)) for row in self.args[0].tolist())
        return f"spectral_radius([{', '.join(f'[{row}]' for row in rows)}])"

    _numpycode = _mpmathcode = _lambdacode = _pythoncode


def next_generation(program: Program, infected: Any, at: Any) -> sp.ImmutableMatrix:
    names = program.compartments
    if isinstance(infected, str | sp.Basic) or not isinstance(infected, Iterable):
        infected = [infected]
    places = dict.fromkeys(names.index(X, "infected") for X in infected)
    infected = [names.symbols[place] for place in places]
    point, own_symbols = read_point(program, at)
    for X in infected:
        if not point[X].is_zero:
            raise ValueError(f"at must be a town with nobody infected; it has some {X}")
    _check_head_count(program, point)
    if missing := _left_out(program, infected, point):
        _checks.warn(
            f"infected={infected} leaves out {', '.join(map(str, missing))}, through "
            "which these cases lead to new ones. R0 counts them too: give "
            f"infected={[*infected, *missing]}"
        )
        infected += missing

    new, leaving, entries = _linearised(program.flows, infected, point)
    if not entries:
        raise ValueError(
            f"no flow into infected={infected} depends on them, so nobody is "
            "infected by them: list every compartment that carries the disease"
        )
    try:
        # Expanded, so that a split arrow adds up again. Left to itself, SymPy would
        # pivot off the diagonal, and divide by a share that may be 0.
        stays = leaving.expand().LUsolve(
            sp.eye(len(infected))[:, entries], iszerofunc=lambda x: bool(x.is_zero)
        )
    except ValueError:
        raise ValueError(
            f"R0 is undefined: some of infected={infected} are never left"
        ) from None
    matrix = sp.ImmutableMatrix(new[entries, :] * stays)
    return matrix.applyfunc(tidy).xreplace(own_symbols)


def _linearised(
    flows: Sequence[Flow], infected: list[Any], point: Point
) -> tuple[sp.Matrix, sp.Matrix, list[int]]:
    """F and V, and the rows in which a case can begin."""
    row_of = {X: k for k, X in enumerate(infected)}
    new, leaving = sp.zeros(len(infected)), sp.zeros(len(infected))
    entries: set[Any] = set()
    for flow in flows:
        source, target = row_of.get(flow.source), row_of.get(flow.target)
        if source is None and target is None:
            continue
        for X in row_of.keys() & symbols_in(flow.rate):
            slope = _slope(flow, X, point)
            if slope.has(sp.nan, sp.zoo, sp.oo, sp.Derivative, sp.Subs):
                town = {Y: point[Y] for Y in symbols_in(flow.rate) if Y in point}
                raise ValueError(
                    f"R0 is undefined: {describe(flow)} has no finite slope at "
                    f"{X} = 0, where {town}"
                )
            if source is None:
                new[target, row_of[X]] += slope
                entries.add(target)
            else:
                leaving[source, row_of[X]] += slope
                if target is not None:
                    leaving[target, row_of[X]] -= slope
    return new, leaving, sorted(entries)


def _slope(flow: Flow, X: Any, point: Point) -> sp.Expr:
    """How the flow grows as the empty compartment X begins to fill."""
    x = sp.Dummy(positive=True)  # so that a kink at 0 is seen from above
    return flow.rate.xreplace({**point, X: x}).diff(x).xreplace({x: sp.S.Zero})


def _left_out(program: Program, infected: list[Any], point: Point) -> list[Any]:
    """The other empty compartments that the infected fill, and that fill them."""
    empty = {X for X in program.compartments.symbols if point[X].is_zero}
    fills = set()
    for flow in program.flows:
        if flow.target not in empty:
            continue
        for X in empty.intersection(symbols_in(flow.rate)):
            if X in infected and flow.target in infected:
                continue
            slope = _slope(flow, X, point)
            if not slope.is_zero and not slope.has(sp.nan):
                fills.add((X, flow.target))
    after = _reached(infected, fills)
    before = _reached(infected, {(target, source) for source, target in fills})
    return [X for X in program.compartments.symbols if X in after & before]


def _reached(first: list[Any], steps: set[tuple[Any, Any]]) -> set[Any]:
    """Where else the steps lead."""
    reached = set(first)
    while further := {there for here, there in steps if here in reached} - reached:
        reached |= further
    return reached - set(first)


def _check_head_count(program: Program, point: Point) -> None:
    total = sum(point[X] for X in program.compartments.symbols)
    counts = [point.get(N, N) for N in program.layout.head_counts]
    numbers = [float(count) for count in counts if count.is_number]
    if numbers and sp.sympify(total).is_number:
        warn_of_a_head_count(max(numbers), float(total), "at")


def tidy(formula: sp.Expr) -> sp.Expr:
    # Factoring scatters the decimals of a formula that has any.
    if formula.has(sp.Float) or formula.count_ops() >= SHORT_FORMULA:
        return formula
    return sp.factor(formula)
