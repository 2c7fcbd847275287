// Fills each <output>: a rounded text for the reader, and the number in data-value.
// That is a fraction of the town, a day or a rate, or empty where there is none. Programs
// read these, so their names and meanings are fixed:
//
//   r0, omega_c              for the rates on the sliders
//   i_max, t_i, e_max, t_e   the highest point within the run, found between days
//   i_endemic, e_endemic     for the rates in force at the end, or 0
//   infected, identified     all moves into E, first cases included, and into I
//   lattice_...              i_max, t_i, infected, identified and day, as far as it has played
//   baseline_...             i_max and t_i of the baseline, which is a run of the equations
//   day                      the day under the pointer, or else the lattice's
//   day_..., day_lattice_... s, e, i, r and new on that day
"use strict";

Lab.readouts = (root) => {
  const { people, rounded, grouped } = Lab.numbers;
  const outputs = [...root.querySelectorAll("output[name]")];
  const verdict = root.querySelector(".lab-verdict");
  const NOTHING = [null, "–"];

  const count = (share) => [share, people(share)];

  function peak(names, found) {
    const [height, day] = names;
    if (!found) return { [height]: NOTHING, [day]: [null, ""] };
    const when = found.unfinished ? `by day ${grouped(found.day)}` : `on day ${found.day.toFixed(1)}`;
    const text = found.value > 0 ? when.replace(/\.0$/, "") : "";
    return { [height]: count(found.value), [day]: [found.day, text] };
  }

  function latticePeak({ I, days }) {
    const value = Math.max(...I);
    return days ? { value, day: I.indexOf(value), unfinished: I[days] === value } : null;
  }

  function summary({ setting, played, equations, history, baseline }) {
    const { r0, criticalOmega } = Lab.equations.levels(setting);
    const { endemic } = Lab.equations.levels(Lab.setting.ratesOn(played, played.days - 1));
    return {
      r0: [r0, r0 < 1000 ? r0.toFixed(2) : grouped(r0)],
      omega_c: criticalOmega > 0 ? [criticalOmega, rounded(criticalOmega, 5)] : [null, "none"],
      ...peak(["e_max", "t_e"], equations.peaks.E),
      ...peak(["i_max", "t_i"], equations.peaks.I),
      ...peak(["lattice_i_max", "lattice_t_i"], latticePeak(history)),
      ...peak(["baseline_i_max", "baseline_t_i"], baseline?.run.peaks.I),
      e_endemic: endemic ? count(endemic.E) : [0, "none"],
      i_endemic: endemic ? count(endemic.I) : [0, "none"],
      infected: count(equations.infected),
      identified: count(equations.identified),
      lattice_infected: history.days ? count(history.infected) : NOTHING,
      lattice_identified: history.days ? count(history.identified) : NOTHING,
      lattice_day: [history.days, grouped(history.days)],
    };
  }

  function onDay({ setting, equations, history }, day) {
    const write = setting.unit === "people" ? people : (share) => rounded(share, share < 1e-3 ? 2 : 3);
    const values = { day: [day, grouped(day)] };
    for (const [prefix, run] of [["day_", equations], ["day_lattice_", history]]) {
      for (const name of Lab.setting.LINES) {
        const share = run[name][day];
        values[prefix + name.toLowerCase()] = day > run.days ? NOTHING : [share, write(share)];
      }
    }
    return values;
  }

  function say(element, text) {
    if (element.textContent !== text) element.textContent = text;
  }

  return (experiment, day) => {
    const values = { ...summary(experiment), ...onDay(experiment, day) };
    for (const output of outputs) {
      const [value, text] = values[output.name];
      output.dataset.value = value ?? "";
      say(output, text);
    }
    for (const element of root.querySelectorAll("[data-echo]")) {
      say(element, values[element.dataset.echo][1]);
    }
    for (const element of root.querySelectorAll("[data-fraction]")) {
      const [share] = values[element.dataset.fraction];
      say(element, share ? `${rounded(share, 4)} of the town` : "");
    }
    say(verdict, Lab.verdict(experiment));
  };
};
