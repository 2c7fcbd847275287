// Lets the keyboard reach whatever scrolls sideways: long equations, code, tables.
"use strict";

window.addEventListener("load", async () => {
  function markScrollers() {
    const boxes = ".bd-article :is(div.math, pre, .output, .pst-scrollable-table-container)";
    for (const box of document.querySelectorAll(boxes)) {
      if (box.scrollWidth > box.clientWidth) box.tabIndex = 0;
    }
  }
  await window.MathJax?.startup?.promise;
  markScrollers();
  window.addEventListener("resize", markScrollers);
  document.addEventListener("toggle", markScrollers, true);
});
