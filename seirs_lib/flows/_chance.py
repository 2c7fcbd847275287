"""Exact chance runs, one person at a time.

Waits have no memory, so a kernel can stop at a day's end, at a switch, or to let an
interrupt through, and then draw a fresh wait.
"""

import numpy as np

from seirs_lib.flows import _direct, _thinning
from seirs_lib.flows._events import BAD_RATE, DRAINED
from seirs_lib.flows._plan import Period, bad_rate, drained
from seirs_lib.flows._program import Program
from seirs_lib.flows._town import Town

# Compiled code cannot be interrupted, so it hands back control this often.
WORK_PER_CALL = 20_000_000


def play(
    program: Program,
    plan: list[Period],
    town: Town,
    runs: int,
    rng: np.random.Generator,
    progress: bool,
) -> np.ndarray:
    """Fractions, by compartment or arrow, by run, and by day."""
    from tqdm import tqdm

    days = int(plan[-1].end)
    start = np.zeros(program.size + len(program.flows))
    start[: program.size] = town.amounts
    table = np.empty((len(start), runs, days + 1))
    table[:, :, 0] = start[:, None] / town.whole
    if days == 0:
        return table

    model = program.arrows, program.varying, program.timed, *program.touched
    ends = np.array([period.end for period in plan])
    periods = ends, np.array([period.values for period in plan])
    # One more count stands for the world outside, which never runs out.
    people = start, np.append(start, np.inf), float(town.unit), float(town.whole)
    advance = _thinning.advance if program.uses_time else _direct.advance

    def go_on(run: int, now: float) -> tuple[int, float]:
        run, now, outcome, arrow, rate = advance(
            model, periods, people, (run, now), WORK_PER_CALL, rng, table
        )
        if outcome == BAD_RATE:
            raise bad_rate(program, arrow, rate, now)
        if outcome == DRAINED:
            raise drained(program, arrow, now)
        return run, now

    # Before the bar is made, so that it does not count the compiling.
    run, now = go_on(0, 0.0)
    if run == runs:
        return table
    options = {"unit": "day", "delay": 2, "leave": False, "disable": not progress}
    with tqdm(total=runs * days, initial=run * days + int(now), **options) as bar:
        while run < runs:
            run, now = go_on(run, now)
            bar.update(run * days + int(now) - bar.n)
    return table
