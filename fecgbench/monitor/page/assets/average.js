// The average beat with its noise band: a panel for each wave, in the sum of leads that shows that wave best.
"use strict";

const SPANS = [["PR", "p_onset", "qrs_onset", 2], ["QRS", "qrs_onset", "qrs_end", 1], ["QT", "qrs_onset", "t_end", 2]];
const QRS_REACH_MS = 45;

function averagePanel(time, { wave, samples, band, marks }, heart, yaxis) {
  const [upper, lower] = [1, -1].map((side) => samples.map((value, i) => value + side * band[i]));
  // A small wave is drawn to its own scale, with the QRS complex cut off.
  const scaled = (values) => values.filter((_, i) => wave === "QRS" || Math.abs(time[i]) > QRS_REACH_MS);
  const [low, high] = [Math.min(...scaled(lower)), Math.max(...scaled(upper))];
  const peaks = [...wave].map((letter) => [letter, marks[`${letter.toLowerCase()}_peak`]]).filter(([, mark]) => mark);
  const curves = [
    { x: [...time, ...[...time].reverse()], y: [...upper, ...lower.reverse()], name: "band", mode: "none", fill: "toself", fillcolor: `${colour(heart)}40`, hoverinfo: "skip" },
    { x: time, y: samples, mode: "lines", line: { color: colour(heart), width: 1.4 }, hovertemplate: "%{x} ms, %{y:.3g}<extra></extra>" },
    {
      x: peaks.map(([, mark]) => mark[0]), y: peaks.map(([, mark]) => mark[1]), text: peaks.map(([letter]) => letter),
      textposition: peaks.map(([, mark]) => (mark[1] < 0 ? "bottom center" : "top center")),
      mode: "markers+text", marker: { color: "#1f2328", size: 5 }, hoverinfo: "skip", cliponaxis: false,
    },
  ];
  return { curves: curves.map((curve) => ({ ...curve, yaxis })), range: [low - 0.15 * (high - low), high + 0.15 * (high - low)] };
}

function drawAverage({ time, views }, place) {
  const [spansHeight, gap] = [46, 10];
  const heights = views.map(({ wave }) => (wave === "QRS" ? (views.length > 1 ? 150 : 220) : 90));
  const total = heights.reduce((sum, height) => sum + height, spansHeight);
  const design = layout(total + 50, { annotations: [], shapes: [] });
  design.xaxis = { ...GRID, anchor: "free", position: 0, title: { text: "Time from the beat (ms)", standoff: 6 } };
  let top = 1;
  const curves = views.flatMap((shown, row) => {
    const suffix = row ? row + 1 : "";
    const panel = averagePanel(time, shown, FETAL_COLOURS[place], `y${suffix}`);
    const domain = [top - (heights[row] - gap) / total, top];
    design[`yaxis${suffix}`] = { ...GRID, zeroline: true, zerolinecolor: "#c4cad1", domain, range: panel.range, nticks: 5, title: { text: data.unit } };
    design.annotations.push({ text: `Best for ${shown.wave}`, font: { color: "#59636e" }, xref: "paper", yref: "paper", x: 1, y: top, yanchor: "top", showarrow: false });
    top -= heights[row] / total;
    return panel.curves;
  });
  const marks = Object.assign({}, ...views.map((shown) => shown.marks));
  for (const [name, from, to, row] of SPANS.filter(([, first, last]) => marks[first] && marks[last])) {
    const [start, stop, level] = [marks[from][0], marks[to][0], (row * 21) / total];
    design.shapes.push(
      { type: "line", yref: "paper", x0: start + 1, x1: stop - 1, y0: level, y1: level, line: { color: "#59636e", width: 1.5 } },
      ...[start, stop].map((ms) => ({ type: "line", yref: "paper", x0: ms, x1: ms, y0: level, y1: 1, line: { color: "#8c959f", width: 1, dash: "dot" } })),
    );
    design.annotations.push({ text: name, x: (start + stop) / 2, yref: "paper", y: level, yanchor: "top", showarrow: false });
  }
  return Plotly.newPlot(`average${place}`, curves, design, CONFIG);
}
