// Draws the page, and draws it again for another width or for print.
"use strict";

function drawAll(centre = viewCentre()) {
  if (printing) printPaper();
  else layOutPaper();
  show(centre, view.held);
  for (const [place, fetus] of data.fetuses.entries()) {
    if (fetus.average) drawAverage(fetus.average, place);
    drawRR(fetus.rr, place);
  }
}

drawAll(data.firstView);
if (data.events.length) listEvents();
if (data.grade !== "rhythm") centrePaper(data.grade === "rate" ? data.firstView : 0);
connectPaper();
connectView();
connectEditing();

// A phone also resizes when its address bar slides away, which changes nothing here.
let drawnWidth = innerWidth;
addEventListener("resize", () => {
  if (!printing && innerWidth !== drawnWidth) drawAll();
  drawnWidth = innerWidth;
});
for (const type of ["beforeprint", "afterprint"]) {
  addEventListener(type, () => {
    printing = type === "beforeprint";
    drawAll();
  });
}
document.documentElement.style.setProperty("--title", `"${CSS.escape(document.title)}"`); // For each printed sheet.
document.body.dataset.ready = "true";
