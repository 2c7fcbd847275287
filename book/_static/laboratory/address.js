// A setting as the part of an address after #. docs/formats.md gives the format.
"use strict";

Lab.address = (() => {
  const { RATES, CHANGEABLE, FIELDS, DAY, defaults, quoted, complaint, withChange } = Lab.setting;
  const PIN = "pin.";
  const PINNED = [...RATES, "e0"];

  function decoded(text) {
    try {
      return decodeURIComponent(text);
    } catch {
      return text;
    }
  }

  // Puts one value into a setting. Returns what is wrong with it, if anything.
  function take(setting, name, text) {
    const [, pin, key, day] = name.match(/^(pin\.)?([^@]*)(?:@(.*))?$/s);
    if (!(pin ? PINNED : Object.keys(FIELDS)).includes(key)) {
      return `There is no value called ${quoted(name)}.`;
    }
    const value = FIELDS[key].parse(text);
    if (value === undefined) return complaint(name.slice(0, 40), FIELDS[key], text);
    if (day === undefined) {
      setting[key] = value;
    } else if (!CHANGEABLE.includes(key)) {
      return `${quoted(name)}: only the five rates and q can change on a day.`;
    } else if (DAY.parse(day) === undefined) {
      return complaint(`The day in ${quoted(name)}`, DAY, day);
    } else {
      setting.changes = withChange(setting.changes, { day: DAY.parse(day), key, value });
    }
    return null;
  }

  function read(fragment) {
    const found = { setting: defaults(), pinned: null, problems: [] };
    const seen = new Set();
    // Mail and chat programs escape parts of a link, the separators too.
    for (const pair of decoded(fragment).split(/&(?:amp;)?/).filter(Boolean)) {
      const [, left, text] = pair.match(/^([^=]*)=?(.*)$/s);
      const name = left.trim().toLowerCase();
      const target = name.startsWith(PIN) ? (found.pinned ??= defaults()) : found.setting;
      const problem = seen.has(name)
        ? `${quoted(name)} is given twice, and the first counts.`
        : take(target, name, text);
      seen.add(name);
      if (problem) found.problems.push(problem);
    }
    return found;
  }

  // Beta is always written, so that even the default setting leaves a trace.
  function pairs(setting, keys) {
    const differing = keys.filter((key) => key === "beta" || setting[key] !== FIELDS[key].start);
    return [
      ...differing.map((key) => `${key}=${FIELDS[key].write(setting[key])}`),
      ...setting.changes
        .filter(({ key }) => keys.includes(key))
        .map(({ day, key, value }) => `${key}@${day}=${FIELDS[key].write(value)}`),
    ];
  }

  function write(setting, pinned) {
    const baseline = pinned ? pairs(pinned, PINNED).map((pair) => PIN + pair) : [];
    return [...pairs(setting, Object.keys(FIELDS)), ...baseline].join("&");
  }

  // Anything else after # is the name of a heading.
  const holdsSetting = (fragment) => decoded(fragment).includes("=");

  return { read, write, holdsSetting };
})();
