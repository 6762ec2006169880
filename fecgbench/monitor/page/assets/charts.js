// What all charts share, the heart rates and the RR plot. `data` is made by data.py.
"use strict";

const data = JSON.parse(document.getElementById("data").textContent);
const colour = (name) => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
const CONFIG = { responsive: true, displayModeBar: false, doubleClick: "reset", showTips: false };
const GRID = { gridcolor: "#eceff2", zeroline: false, automargin: true };
const NORMAL_BPM = [110, 160];
const LEFT_MARGIN = 64;
const FETAL_COLOURS = ["fetal", "twin"];
const fetusName = (place) => (data.fetuses.length > 1 ? `Fetus ${place + 1}` : "Fetus");

function layout(height, more) {
  const margin = { l: LEFT_MARGIN, r: 12, t: 8, b: 42 };
  return { height, margin, showlegend: false, font: { family: "system-ui, sans-serif", size: 12 }, ...more };
}

// plotly labels dates well at every zoom, so elapsed time is drawn as a time in the first days of 1970.
const asDate = (seconds) => new Date(Math.round(seconds * 1000)).toISOString().slice(0, 23).replace("T", " ");
const stamp = (seconds) => asDate(seconds).replace(" ", "_"); // As a shape's path takes it.
const asSeconds = (date) => Date.parse(`${date.length > 10 ? date : `${date} 00:00`}Z`.replace(/ (\d\d)Z/, " $1:00Z").replace(" ", "T")) / 1000;

function timeAxis(start, stop) {
  const long = data.duration > 3600;
  const days = data.duration > 86400;
  const format = `${days ? "day %-d, " : ""}${long ? "%-H:%M:%S" : "%-M:%S"}`;
  return {
    ...GRID, type: "date", range: [asDate(start), asDate(stop)], hoverformat: `${format}.%L`,
    tickformatstops: [{ dtickrange: [null, 999], value: `${format}.%L` }, { dtickrange: [999, null], value: format }],
    title: { text: `Time from start (${long ? "h:min:s" : "min:s"})`, standoff: 6 },
  };
}

// One path for all stretches of a kind: thousands of separate shapes would be slow.
function shading(start, stop) {
  return ["unusable", "doubtful"].flatMap((kind) => {
    const boxes = data[kind].filter(([from, to]) => to > start && from < stop)
      .map(([from, to]) => `M${stamp(from)},0L${stamp(to)},0L${stamp(to)},1L${stamp(from)},1Z`);
    const style = { type: "path", name: kind, yref: "paper", layer: "below", line: { width: 0 }, fillcolor: colour(kind) };
    return boxes.length ? [{ ...style, path: boxes.join("") }] : [];
  });
}

const extreme = (pick, values, first) => values.reduce((best, v) => (v === null || Number.isNaN(v) ? best : pick(best, v)), first);

function drawRates() {
  const curve = (rate, name, heart) => ({
    x: rate.time.map(asDate), y: rate.bpm, name, mode: "lines", line: { color: colour(heart), width: 1.4 },
    hovertemplate: "%{y:.0f} bpm",
  });
  // A value between two gaps has no line to lie on.
  const strays = (rate, heart) => {
    const alone = rate.bpm.flatMap((bpm, i) => (bpm !== null && !rate.bpm[i - 1] && !rate.bpm[i + 1] ? [i] : []));
    const marker = { color: colour(heart), size: 3 };
    return { x: alone.map((i) => asDate(rate.time[i])), y: alone.map((i) => rate.bpm[i]), mode: "markers", marker, hoverinfo: "skip" };
  };
  const hearts = [[data.maternalRate, "Mother", "maternal"], ...data.fetuses.map(({ rate }, place) => [rate, fetusName(place), FETAL_COLOURS[place]])];
  const curves = hearts.flatMap(([rate, name, heart]) => [curve(rate, name, heart), strays(rate, heart)]);
  const all = hearts.flatMap(([rate]) => rate.bpm);
  const guides = (data.fetuses.length ? NORMAL_BPM : []).map((bpm) => ({
    type: "line", xref: "paper", x0: 0, x1: 1, y0: bpm, y1: bpm, line: { color: "#8c959f", width: 1, dash: "dot" },
  }));
  const range = [extreme(Math.min, all, 50) - 5, extreme(Math.max, all, 185) + 12];
  const events = data.fetuses.map(({ eventTimes }, place) => ({
    x: eventTimes.map(asDate), y: eventTimes.map(() => range[1] - (range[1] - range[0]) * (0.015 + 0.03 * place)), mode: "markers", hoverinfo: "skip",
    marker: { symbol: "line-ns-open", size: 6, color: colour("event") },
  }));
  return Plotly.newPlot("rates", [...curves, ...events], layout(290, {
    xaxis: timeAxis(0, data.duration), yaxis: { ...GRID, range, dtick: range[1] - range[0] > 220 ? 40 : 20, fixedrange: true, title: { text: "bpm" } },
    shapes: [...shading(0, data.duration), ...guides], hovermode: "x",
  }), CONFIG);
}

function drawRR({ rr }, place) {
  const all = [...rr.this, ...rr.next];
  const range = all.length ? [extreme(Math.min, all, Infinity) - 25, extreme(Math.max, all, 0) + 25] : [300, 600];
  const axis = (text) => ({ ...GRID, range: [...range], constrain: "domain", title: { text, standoff: 6 } });
  return Plotly.newPlot(`rr${place}`, [{
    x: rr.this, y: rr.next, mode: "markers", marker: { color: colour(FETAL_COLOURS[place]), size: 4, opacity: 0.5 },
    hovertemplate: "%{x} ms, then %{y} ms<extra></extra>",
  }], layout(290, {
    xaxis: axis("RR (ms)"), yaxis: { ...axis("Next RR (ms)"), scaleanchor: "x" },
    shapes: [{ type: "line", x0: range[0], y0: range[0], x1: range[1], y1: range[1], layer: "below", line: { color: "#c4cad1", width: 1 } }],
  }), CONFIG);
}
