// Solves the equations of Lab.model, which the build generates from the book's SymPy.
// The steps are Runge-Kutta's of order 4.
"use strict";

Lab.equations = (() => {
  const TOLERANCE = 1e-11;
  // A state is S, log E, I, R, and the infections and identifications so far. Between
  // waves E can sink below the smallest float and return, which its logarithm survives.
  const PLACES = { E: 1, I: 2 };

  const plain = ([S, logE, ...rest]) => [S, Math.exp(logE), ...rest].map((x) => Math.max(x, 0));
  const slopes = (y, rates) => Lab.model.slopes(y[0], Math.exp(y[1]), y[2], y[3], rates);
  const along = (y, slope, h) => y.map((value, k) => value + h * slope[k]);

  function rungeKutta(y, rates, h) {
    const a = slopes(y, rates);
    const b = slopes(along(y, a, h / 2), rates);
    const c = slopes(along(y, b, h / 2), rates);
    const d = slopes(along(y, c, h), rates);
    return y.map((value, k) => value + (h / 6) * (a[k] + 2 * b[k] + 2 * c[k] + d[k]));
  }

  // One step against two half steps gives the error, and a correction for it.
  function step(y, rates, h) {
    const rough = rungeKutta(y, rates, h);
    const fine = rungeKutta(rungeKutta(y, rates, h / 2), rates, h / 2);
    // With no cases log E is -Infinity in both.
    const gaps = fine.map((value, k) => (value === rough[k] ? 0 : (value - rough[k]) / 15));
    const error = Math.max(...gaps.map(Math.abs));
    return { next: along(fine, gaps, 1), error: Number.isNaN(error) ? Infinity : error };
  }

  // Raises `peak` to the highest point of one step, which may lie inside it.
  function climb(peak, place, { y, next, rates, now, h }) {
    let top = { day: now + h, value: plain(next)[place] };
    const turns = slopes(y, rates)[place] > 0 && slopes(next, rates)[place] < 0;
    if (turns && top.value > peak.value / 2) {
      let [low, high] = [0, h];
      while (high - low > 1e-8) {
        const middle = (low + high) / 2;
        if (slopes(rungeKutta(y, rates, middle), rates)[place] > 0) low = middle;
        else high = middle;
      }
      top = { day: now + low, value: plain(step(y, rates, low).next)[place] };
    }
    if (top.value > peak.value) Object.assign(peak, top);
  }

  // A Run of the setting, with `peaks`: the highest points of E and I.
  function solve(setting, start = [1 - setting.e0, setting.e0, 0, 0, setting.e0, 0]) {
    const run = new Lab.Run(start);
    const peaks = { E: { day: 0, value: start[1] }, I: { day: 0, value: start[2] } };
    let y = start.with(1, Math.log(start[1]));
    let stride = 0.1;
    for (let day = 0; day < setting.days; day++) {
      const rates = Lab.setting.ratesOn(setting, day);
      for (let left = 1; left > 1e-12; ) {
        const h = left / Math.ceil(left / stride);
        const { next, error } = step(y, rates, h);
        stride = h * Math.min(3, Math.max(0.2, 0.9 * (TOLERANCE / error) ** 0.2));
        if (error > TOLERANCE) continue;
        const taken = { y, next, rates, now: day + 1 - left, h };
        for (const name in PLACES) climb(peaks[name], PLACES[name], taken);
        [y, left] = [next, left - h];
      }
      run.add(plain(y));
    }
    for (const [name, peak] of Object.entries(peaks)) {
      peak.unfinished = peak.day > 0 && run[name].at(-1) > peak.value * (1 - 1e-8);
    }
    return Object.assign(run, { peaks });
  }

  // What follows from the rates by algebra, with the special cases of seirs_lib.Rates.
  function levels(rates) {
    const r0 = Lab.model.reproduction(rates.omega > 0 ? Lab.model.diseaseFreeS(rates) : 1, rates);
    // Exactly critical rates miss 1 by a rounding error.
    const stays = r0 > 1 + 1e-12 && rates.phi > 0;
    return {
      r0,
      endemic: stays ? Lab.model.endemic(rates) : null,
      criticalOmega: rates.phi > 0 ? Lab.model.criticalOmega(rates) : null,
    };
  }

  return { solve, levels };
})();
