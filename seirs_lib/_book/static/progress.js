// Keeps a page's answers in this browser, and counts those that are right.
// docs/formats.md gives the stored form, which later releases must go on reading.
"use strict";

document.addEventListener("DOMContentLoaded", () => {
  const forms = [...document.querySelectorAll("form.check")];
  if (!forms.length) return;
  const key = `seirs-answers:1:${location.pathname.replace(/\.html$/, "")}`;

  // By its exercise's number, so that a reworded question keeps its answer.
  function nameOf(form) {
    const number = form.closest("section")?.id.match(/^exercise-(\d+)-(\d+)/);
    return number ? `${number[1]}.${number[2]}` : form.querySelector("label").textContent;
  }

  function load() {
    try {
      const stored = JSON.parse(localStorage.getItem(key));
      return stored?.constructor === Object ? stored : {};
    } catch {
      return {};
    }
  }

  // Returns whether the browser allowed it.
  function store(answers) {
    try {
      if (Object.keys(answers).length) localStorage.setItem(key, JSON.stringify(answers));
      else localStorage.removeItem(key);
      return !localStorage.blocked; // as the site's storage.js marks its stand-in
    } catch {
      return false;
    }
  }

  const bar = document.createElement("p");
  bar.className = "answers-so-far";
  const count = bar.appendChild(document.createElement("span"));
  const clear = bar.appendChild(document.createElement("button"));
  clear.type = "button";
  clear.textContent = "Clear my answers";
  const heading = document.querySelector("#exercises > h2");
  if (heading) heading.after(bar);
  else forms[0].before(bar);

  function show(kept) {
    const right = forms.filter((form) => form.dataset.verdict === "right").length;
    const where = kept
      ? "Your answers stay in this browser."
      : "This browser blocks storage, so a reload will lose your answers.";
    count.textContent = `${right} of ${forms.length} right. ${where}`;
  }

  const saved = load();
  for (const form of forms) {
    const box = form.querySelector("input");
    if (typeof saved[nameOf(form)] === "string") {
      box.value = saved[nameOf(form)];
      form.dispatchEvent(new Event("submit", { cancelable: true }));
    }
    // Loaded afresh, since another tab may have added to them.
    form.addEventListener("submit", () => show(store({ ...load(), [nameOf(form)]: box.value })));
  }
  clear.addEventListener("click", () => {
    for (const form of forms) form.reset();
    show(store({}));
  });
  show(store(saved));
});
