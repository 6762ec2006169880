// Draws the page, and connects its controls.
"use strict";

async function main() {
  const rates = await drawRates();
  for (const [place, fetus] of data.fetuses.entries()) {
    if (fetus.average) await drawAverage(fetus.average, place);
    await drawRR(fetus, place);
  }
  await show(data.firstView, FIRST_VIEW_S);
  if (data.events.length) await listEvents();
  rates.on("plotly_click", (event) => show(asSeconds(event.points[0].x), viewWidth()));
  const traces = document.getElementById("traces");
  traces.on("plotly_relayout", (event) => {
    if (!("xaxis.range[0]" in event || "xaxis.range[1]" in event)) return;
    const [start, stop] = traces.layout.xaxis.range.map(asSeconds);
    show((start + stop) / 2, stop - start);
  });
  traces.on("plotly_doubleclick", () => show(viewCentre(), FIRST_VIEW_S));
  const actions = {
    earlier: () => step(-1), later: () => step(1),
    closer: () => show(viewCentre(), viewWidth() / 2), wider: () => show(viewCentre(), viewWidth() * 2),
  };
  for (const [id, action] of Object.entries(actions)) document.getElementById(id).addEventListener("click", action);
  document.getElementById("gain").addEventListener("input", ({ target }) => {
    view.gain = 2 ** target.valueAsNumber;
    document.getElementById("gain-shown").textContent = `×${Number(view.gain.toPrecision(2))}`;
    drawTraces();
  });
  document.body.dataset.ready = "true";
}

main();
