// The heart rates, the average beat and the RR plot. `data` is made by page_data.py.
"use strict";

const data = JSON.parse(document.getElementById("data").textContent);
const colour = (name) => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
const CONFIG = { responsive: true, displayModeBar: false, doubleClick: "reset", showTips: false };
const GRID = { gridcolor: "#eceff2", zeroline: false, automargin: true };
const NORMAL_BPM = [110, 160];
const LEFT_MARGIN = 64;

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
  const curves = [["maternal", "Mother"], ["fetal", "Fetus"]]
    .flatMap(([heart, name]) => [curve(data[`${heart}Rate`], name, heart), strays(data[`${heart}Rate`], heart)]);
  const all = [...data.fetalRate.bpm, ...data.maternalRate.bpm];
  const guides = (data.fetalDetected ? NORMAL_BPM : []).map((bpm) => ({
    type: "line", xref: "paper", x0: 0, x1: 1, y0: bpm, y1: bpm, line: { color: "#8c959f", width: 1, dash: "dot" },
  }));
  const range = [extreme(Math.min, all, 50) - 5, extreme(Math.max, all, 185) + 5];
  return Plotly.newPlot("rates", curves, layout(290, {
    xaxis: timeAxis(0, data.duration), yaxis: { ...GRID, range, dtick: range[1] - range[0] > 220 ? 40 : 20, fixedrange: true, title: { text: "bpm" } },
    shapes: [...shading(0, data.duration), ...guides], hovermode: "x",
  }), CONFIG);
}

function drawAverage({ time, samples, marks }) {
  const [low, high] = [Math.min(...samples), Math.max(...samples)];
  const peaks = [..."PQRST"].map((wave) => [wave, marks[`${wave.toLowerCase()}_peak`]]).filter(([, mark]) => mark);
  const spans = [["PR", "p_onset", "qrs_onset", 1], ["QRS", "qrs_onset", "qrs_end", 2], ["QT", "qrs_onset", "t_end", 1]]
    .filter(([, from, to]) => marks[from] && marks[to])
    .map(([name, from, to, row]) => ({ name, from: marks[from], to: marks[to], level: low - (high - low) * (0.06 + 0.13 * row) }));
  const thin = { color: "#8c959f", width: 1, dash: "dot" };
  return Plotly.newPlot("average", [
    { x: time, y: samples, mode: "lines", line: { color: colour("fetal"), width: 2 }, hovertemplate: "%{x} ms, %{y:.3g}<extra></extra>" },
    {
      x: peaks.map(([, mark]) => mark[0]), y: peaks.map(([, mark]) => mark[1]), text: peaks.map(([wave]) => wave),
      textposition: peaks.map(([, mark]) => (mark[1] < 0 ? "bottom center" : "top center")),
      mode: "markers+text", marker: { color: "#1f2328", size: 5 }, hoverinfo: "skip",
    },
  ], layout(290, {
    xaxis: { ...GRID, title: { text: "Time from the beat (ms)", standoff: 6 } },
    yaxis: { ...GRID, zeroline: true, zerolinecolor: "#c4cad1", title: { text: data.unit }, range: [low - 0.45 * (high - low), high + 0.14 * (high - low)] },
    shapes: spans.flatMap(({ from, to, level }) => [
      { type: "line", x0: from[0], x1: to[0], y0: level, y1: level, line: { color: "#59636e", width: 1.5 } },
      ...[from, to].map(([ms, height]) => ({ type: "line", x0: ms, x1: ms, y0: level, y1: height, line: thin })),
    ]),
    annotations: spans.map(({ name, from, to, level }) => ({ text: name, x: (from[0] + to[0]) / 2, y: level, yanchor: "top", showarrow: false })),
  }), CONFIG);
}

function drawRR(rr) {
  const all = [...rr.this, ...rr.next];
  const range = all.length ? [extreme(Math.min, all, Infinity) - 25, extreme(Math.max, all, 0) + 25] : [300, 600];
  const axis = (text) => ({ ...GRID, range: [...range], constrain: "domain", title: { text, standoff: 6 } });
  return Plotly.newPlot("rr", [{
    x: rr.this, y: rr.next, mode: "markers", marker: { color: colour("fetal"), size: 4, opacity: 0.5 },
    hovertemplate: "%{x} ms, then %{y} ms<extra></extra>",
  }], layout(290, {
    xaxis: axis("RR (ms)"), yaxis: { ...axis("Next RR (ms)"), scaleanchor: "x" },
    shapes: [{ type: "line", x0: range[0], y0: range[0], x1: range[1], y1: range[1], layer: "below", line: { color: "#c4cad1", width: 1 } }],
  }), CONFIG);
}
