// Play, Pause, Step and Reset. It plays on the page's own thread, since a page on disk
// cannot load a worker. Nothing plays until the reader asks.
"use strict";

Lab.player = (root, experiment) => {
  const DAYS_A_SECOND = { slow: 8, normal: 30, fast: Infinity };
  // No new day begins this late in a frame, so that the controls get their turn.
  const FRAME_MS = 20;
  const CALM_MS = 1000;
  const calm = matchMedia("(prefers-reduced-motion: reduce)");
  const button = (name) => root.querySelector(`[data-do=${name}]`);
  let frame = null;
  let [last, shown, owed] = [0, 0, 0];

  function tick() {
    const now = performance.now();
    const speed = DAYS_A_SECOND[experiment.setting.speed];
    // A hidden tab gets no frames, and must not race to catch up afterwards.
    owed = Math.min(owed + (speed * Math.max(now - last, 1)) / 1000, speed / 4, 100);
    last = now;
    const before = experiment.day;
    while (owed >= 1 && experiment.canAdvance && performance.now() - now < FRAME_MS) {
      experiment.advance();
      owed--;
    }
    if (!experiment.canAdvance) {
      pause();
      return;
    }
    // With reduced motion, the film is a slide show.
    if (calm.matches ? now - shown >= CALM_MS : experiment.day > before) {
      shown = now;
      experiment.announce("day");
    }
    frame = requestAnimationFrame(tick);
  }

  function show() {
    button("play").textContent = frame === null ? "Play" : "Pause";
    root.classList.toggle("playing", frame !== null);
    experiment.announce("day");
  }

  function play() {
    if (experiment.finished) experiment.restart();
    [last, shown, owed] = [performance.now(), performance.now(), 0];
    frame = requestAnimationFrame(tick);
    show();
  }

  function pause() {
    cancelAnimationFrame(frame);
    frame = null;
    show();
  }

  button("play").addEventListener("click", () => (frame === null ? play() : pause()));
  button("step").addEventListener("click", () => {
    if (experiment.canAdvance) experiment.advance();
    pause();
  });
  button("reset").addEventListener("click", () => {
    experiment.restart();
    pause();
  });
  experiment.addEventListener("load", pause);
};
