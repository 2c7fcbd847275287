"""A model: the public face of the other modules here."""

from collections.abc import Iterable, Mapping
from typing import Any

import sympy as sp

from seirs_lib import _checks
from seirs_lib._model import Rates
from seirs_lib._run import AnyRun
from seirs_lib.flows import _eigenvalue, _r0
from seirs_lib.flows._arrows import Flow, checked_flows, clocks_in, t, with_symbols
from seirs_lib.flows._chance import play
from seirs_lib.flows._plan import checked_days, make_periods
from seirs_lib.flows._program import Program
from seirs_lib.flows._run import ModelRun
from seirs_lib.flows._solve import solve
from seirs_lib.flows._town import town_for_chance, town_for_equations

MAX_RUNS = 1_000_000


class Model:
    """A compartment model, from a list of up to 2,000 ``Flow`` arrows.

    A rate may use arithmetic, powers, ``exp``, ``log``, ``sin``, ``cos``, ``tanh``,
    ``Abs``, ``Min``, ``Max``, ``floor``, ``ceiling``, ``Mod``, ``Heaviside`` and
    ``Piecewise``. Wherever a method takes a symbol, its name will do.

    Compartments are fractions of the town. The textbook's ``beta * S * I / N`` works
    too: if a parameter named ``N`` (or ``N1``, ``N_h``, ...) divides a product of
    compartments, give it and ``start`` in people. The run is still in fractions.

    Attributes
    ----------
    flows
        The arrows, as a tuple.
    compartments
        The symbols at the ends of the arrows, in order of first appearance.
    parameters
        The other symbols in the rates, apart from ``t``.

    Examples
    --------
    >>> S, I, R, beta, gamma = sp.symbols("S I R beta gamma")
    >>> sir = Model([Flow(S, I, beta * S * I), Flow(I, R, gamma * I)])
    >>> sir.r0(infected=[I], at={S: 1})
    beta/gamma
    >>> run = sir.integrate({beta: 0.5, gamma: 0.2}, {S: 0.999, I: 0.001}, days=100)
    >>> int(run[I].argmax())
    24
    """

    def __init__(self, flows: Iterable[Flow]) -> None:
        self._as_written = checked_flows(flows)
        clocks = clocks_in(self._as_written)
        self.flows = with_symbols(self._as_written, dict.fromkeys(clocks, t))
        # Formulas are handed back in the reader's own t.
        self._own_clock = {t: clocks.pop()} if len(clocks) == 1 else {}
        self._program = Program(self.flows)
        self.compartments = self._program.compartments.symbols
        self.parameters = self._program.parameters.symbols

    def __reduce__(self) -> tuple[Any, ...]:
        return Model, (self._as_written,)

    def __repr__(self) -> str:
        return f"<Model: {len(self.flows)} flows between {self._program.compartments}>"

    @property
    def equations(self) -> dict[Any, sp.Expr]:
        """Each compartment's rate of change: what flows in, less what flows out."""
        change = dict.fromkeys([*self.compartments, None], sp.S.Zero)
        for source, target, rate in self.flows:
            change[source] -= rate
            change[target] += rate
        return {X: change[X].xreplace(self._own_clock) for X in self.compartments}

    def diagram(self, places: Mapping[Any, Any] | None = None, ax: Any = None) -> Any:
        """Draw the boxes and arrows, and return the matplotlib axes.

        ``places`` gives every box a point (x, y), with neighbours about 1 apart. A
        long rate is written below the picture. Past 16 boxes, rates are left out.
        """
        from seirs_lib.flows._diagram import draw

        return draw(self._program, places, ax)

    def next_generation(
        self, infected: Iterable[Any], at: Mapping[Any, Any]
    ) -> sp.ImmutableMatrix:
        """The matrix of the cases in i that one new case in j causes.

        It has a row and a column for each of ``infected`` in which a case can
        begin, in the order given. The arguments are those of ``r0``.
        """
        matrix = _r0.next_generation(self._program, infected, at)
        return matrix.xreplace(self._own_clock)

    def r0(self, infected: Iterable[Any], at: Mapping[Any, Any]) -> sp.Expr:
        """The largest eigenvalue of the next-generation matrix, in SymPy.

        With three or more groups there is seldom a formula. The result then has
        ``spectral_radius(...)`` in it, which ``subs``, ``lambdify`` and ``nsolve`` can
        work out. If it contains ``t``, it is the R0 of that day's rates held fixed.

        Parameters
        ----------
        infected
            Every compartment that carries the disease, infectious yet or not. A
            flow into these from anywhere else counts as new cases. If the arrows
            show that one is missing, it is counted too, with a warning.
        at
            The town without the disease, as numbers or formulas; a compartment
            left out is empty. Give parameters here too, and the result is a number.
        """
        return _eigenvalue.largest_eigenvalue(self.next_generation(infected, at))

    def integrate(
        self,
        parameters: Mapping[Any, Any] | Rates,
        start: Mapping[Any, float] | AnyRun,
        days: int = 600,
        *,
        population: int | Iterable[Any] | None = None,
    ) -> ModelRun:
        """Solve the equations, to 1e-8.

        Parameters
        ----------
        parameters
            A dict with a number, or a ``Schedule`` of numbers, for each parameter. A
            ``Rates`` will do for a model with just those five. Or a plan of either,
            by day: ``{0: usual, 40: lockdown}``.
        start
            The fractions on day 0, as a dict or Series, or an earlier run to go on
            from. A compartment left out is empty. A second population is counted per
            person: 5 is five mosquitoes to each.
        days
            Length of the run, up to 100,000 days.
        population
            For a ``start`` in people; as in ``simulate``.

        Raises
        ------
        ValueError
            If a flow turns negative or infinite, or drains an empty compartment.

        Notes
        -----
        - Write a pulse much shorter than a day as a ``Piecewise``. A smooth one can
          fall between two steps.
        - A ``Piecewise`` that holds a compartment at its own threshold would switch
          without end, and is refused. A steep smooth curve in its place works.
        - A compartment below 1e-250 is lost, or below 1e-150 if the rates are stiff
          or have corners. The book's own ``integrate`` has no such limit.
        - Where a compartment empties or starts to fill abruptly, its error may be
          1e-14 of the town, however small the compartment.
        """
        program = self._program
        plan = make_periods(program, parameters, checked_days(program, days))
        town = town_for_equations(program, plan, start, population)
        state = town.amounts if town.unit == 1 else town.amounts / town.unit
        table = solve(program, plan, state)
        if town.unit != town.whole:
            table *= town.unit / town.whole
        return ModelRun(program.compartments, self.flows, table, town.population)

    def simulate(
        self,
        parameters: Mapping[Any, Any] | Rates,
        start: Mapping[Any, float] | AnyRun,
        days: int = 600,
        runs: int | None = None,
        *,
        rng: Any = None,
        progress: bool = True,
        population: int | Iterable[Any] | None = None,
    ) -> ModelRun:
        """Play the model by chance, one person at a time, with no approximation.

        In a population of N, an arrow moves one person at N times its rate. The
        results are fractions of that N. ``parameters``, ``days`` and the errors are
        as in ``integrate``. The work can be interrupted.

        Parameters
        ----------
        start
            Whole people on day 0, a billion at most, as a dict or Series. Or an
            earlier run to go on from. With ``population``, fractions will do.
        runs
            How many, with one row each; by default a single run, with no rows. At
            most 50 million numbers are kept: one for each run, each day, and each
            compartment or arrow. Asking for more leaves the first ones as they were.
        rng
            A seed, or anything else that ``numpy.random.default_rng`` takes.
        progress
            Whether to show a progress bar, once the work has taken two seconds.
        population
            What the compartments are fractions of; by default, everyone in ``start``.
            A number, or a list of compartments, such as ``[S, I, R]`` to leave the
            mosquitoes out. With 1, the rates and the run are in people.
        """
        program = self._program
        count = 1 if runs is None else _checks.whole_number("runs", runs, 1, MAX_RUNS)
        plan = make_periods(program, parameters, checked_days(program, days, count))
        town = town_for_chance(program, plan, start, population)
        table = play(program, plan, town, count, _checks.generator(rng), progress)
        if runs is None:
            table = table[:, 0]
        return ModelRun(program.compartments, self.flows, table, town.population)
