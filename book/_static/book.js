// Solutions are folded on the screen and open on paper.
addEventListener("beforeprint", () => {
  const folded = document.querySelectorAll("details.solution:not([open])");
  folded.forEach((solution) => (solution.open = true));
  addEventListener("afterprint", () => folded.forEach((solution) => (solution.open = false)), { once: true });
});

// Keep a formula and the punctuation after it on one line.
addEventListener("DOMContentLoaded", () => {
  for (const formula of document.querySelectorAll("span.math")) {
    const after = formula.nextSibling;
    const mark = after?.nodeType === Node.TEXT_NODE && after.data.match(/^(’s|[.,;:?!)])+/);
    if (!mark) continue;
    const both = Object.assign(document.createElement("span"), { className: "unbroken" });
    after.data = after.data.slice(mark[0].length);
    formula.replaceWith(both);
    both.append(formula, mark[0]);
  }
});
