// One town in both models, and what happens to it when the reader changes something.
// A rate or q moved after day 0 acts from that day. A new e0 or seed starts the run again;
// so does a measure dated in the past, or any rate once the run has ended.
"use strict";

Lab.Experiment = (() => {
  const { CHANGEABLE, withChange, ratesOn } = Lab.setting;
  const alike = (one, other) => JSON.stringify(one) === JSON.stringify(other);

  return class extends EventTarget {
    // `setting` is what the controls say. `played` is what both models follow: the same,
    // but a rate that was moved in the middle of a run changes from that day on.
    load(setting, pinned) {
      this.setting = setting;
      this.strokes = [];
      this.baseline = { setting: pinned ?? setting, pinned: Boolean(pinned) };
      this.restart();
      this.announce("load");
    }

    get day() {
      return this.history.days;
    }

    get finished() {
      return this.day >= this.setting.days;
    }

    announce(type) {
      this.dispatchEvent(new Event(type));
    }

    restart() {
      const { e0, seed } = this.setting;
      const cases = e0 > 0 ? Math.max(1, Math.round(e0 * Lab.TOWN)) : 0;
      this.lattice = new Lab.Lattice(Lab.SIDE, cases, seed);
      for (const stroke of this.strokes) this.lattice.paint(stroke);
      this.played = this.setting;
      this.begin();
    }

    // The equations start from the painted town, if there is one.
    begin() {
      this.history = new Lab.Run(this.lattice.census());
      this.start = this.strokes.length ? this.lattice.census() : undefined;
      this.solve();
    }

    solve() {
      const { baseline, played } = this;
      this.equations = Lab.equations.solve(played, this.start);
      if (baseline && baseline.run?.days !== played.days) {
        const setting = { ...baseline.setting, days: played.days };
        baseline.run = Lab.equations.solve(setting, baseline.start);
      }
      this.announce("change");
    }

    set(key, value) {
      const before = this.setting;
      if (alike(value, before[key])) return;
      const [isRate, wasFinished] = [CHANGEABLE.includes(key), this.finished];
      this.setting = { ...before, [key]: value };
      if (this.altersThePast(before) || (isRate && wasFinished)) {
        this.restart();
        return;
      }
      const { day, played } = this;
      if (isRate && day > 0) {
        const changes = withChange(played.changes, { day, key, value, live: true });
        this.played = { ...played, changes };
      } else if (key === "changes") {
        const live = played.changes.filter((change) => change.live);
        this.played = { ...played, changes: live.reduce(withChange, value) };
      } else {
        this.played = { ...played, [key]: value };
      }
      if (isRate || key === "days" || key === "changes") this.solve();
      else this.announce("change");
    }

    altersThePast(before) {
      const past = ({ e0, seed, changes }) => [e0, seed, changes.filter(({ day }) => day < this.day)];
      return this.day > this.setting.days || !alike(past(before), past(this.setting));
    }

    // The first day on which a slider was moved in mid-run, if any.
    get movedOn() {
      return this.played.changes.find((change) => change.live)?.day;
    }

    pin() {
      const { played: setting, start, equations: run } = this;
      this.baseline = { setting, start, run, pinned: true };
      this.announce("change");
    }

    unpin() {
      this.baseline = null;
      this.announce("change");
    }

    // What is painted on day 0 belongs to the start, and outlasts a restart.
    paint(strokes) {
      for (const stroke of strokes) this.lattice.paint(stroke);
      if (this.day === 0) {
        this.strokes.push(...strokes);
        this.begin();
      } else {
        this.history.amend(this.lattice.census());
        this.announce("change");
      }
    }

    clearPaint() {
      this.strokes = [];
      this.restart();
    }

    // Why the lattice cannot take its next day, or nothing.
    get refusal() {
      const { beta, alpha, omega, gamma, phi } = ratesOn(this.played, this.day);
      const chances = { "β + ω": beta + omega, "α + γ": alpha + gamma, φ: phi };
      const name = Object.keys(chances).find((each) => chances[each] > 1);
      if (!name) return null;
      const sum = Lab.numbers.rounded(chances[name], 12);
      return `The lattice cannot play: ${name} is a probability there, and ${sum} is above 1.`;
    }

    get canAdvance() {
      return !this.finished && !this.refusal;
    }

    advance() {
      this.lattice.advance(ratesOn(this.played, this.day));
      this.history.add(this.lattice.census());
    }

    get address() {
      return Lab.address.write(this.played, this.baseline?.pinned ? this.baseline.setting : null);
    }
  };
})();
