// Grades an answer box by the rules that seirs_lib.quiz wrote into it.
"use strict";

document.addEventListener("DOMContentLoaded", () => {
  function readNumber(typed, rules) {
    let text = typed.replace(/\s/g, "").replaceAll("\u2212", "-");
    if (text.match(rules.thousands)) text = text.replaceAll(",", "");
    const match = text.match(rules.number);
    return match ? Number(match[1]) / Number(match[2] ?? 1) : NaN;
  }

  for (const form of document.querySelectorAll("form.check")) {
    const rules = JSON.parse(form.querySelector("script").textContent);
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      const value = readNumber(form.querySelector("input").value, rules);
      const reply = rules.replies.find(([low, high]) => low <= value && value <= high);
      const otherwise = Number.isFinite(value) ? rules.wrong : rules.unreadable;
      const status = form.querySelector("[role=status]");
      status.textContent = reply ? reply[2] : otherwise;
      status.className = reply === rules.replies[0] ? "right" : "wrong";
    });
  }
});
