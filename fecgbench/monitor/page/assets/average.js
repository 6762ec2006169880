// The average beat with its noise band: a panel for each wave, in the sum of leads that shows that wave most clearly.
"use strict";

const INTERVALS = [["PR", "p_onset", "qrs_onset", 0], ["QRS", "qrs_onset", "qrs_end", 1], ["QT", "qrs_onset", "t_end", 0]];
const PANEL_TITLES = { QRS: "QRS complex", P: "P wave, enlarged", T: "T wave, enlarged" };
const QRS_REACH_MS = 45;
const AVERAGE_WIDTH = 520;

function averagePanel(time, { wave, samples, band, marks }, heart, x, top, bottom) {
  const [upper, lower] = [1, -1].map((side) => samples.map((value, i) => value + side * band[i]));
  // A small wave is drawn to its own scale, with the QRS complex cut off.
  const scaled = (values) => values.filter((_, i) => wave === "QRS" || Math.abs(time[i]) > QRS_REACH_MS);
  const [low, high] = extent([...scaled(lower), ...scaled(upper)]);
  const [left, right, y] = [x(time[0]), x(time.at(-1)), linear(low, high, bottom - 14, top + 18)];
  const points = (values) => values.map((value, i) => [x(time[i]), y(value)]);
  const peaks = [...wave].map((letter) => [letter, marks[`${letter.toLowerCase()}_peak`]]).filter(([, mark]) => mark);
  const levels = multiples(roundUp((high - low) / 4 || 1), low, high);
  return [
    path("grid", levels.map((level) => across(y(level), left, right))), box("grid", left, top, right, bottom),
    levels.map((level) => text("label end", left - 4, y(level) + 4, Number(level.toPrecision(3)))),
    clipped(left, top, right, bottom, [
      path(`band ${heart}`, line([...points(upper), ...points(lower).reverse()])), path(`wave bold ${heart}`, line(points(samples))),
    ]),
    peaks.map(([letter, [ms, value]]) => [path("dots large", dot(x(ms), y(value))), text("peak halo middle", x(ms), y(value) + (value < 0 ? 13 : -5), letter)]),
    text("label halo", left, top - 4, PANEL_TITLES[wave] + (data.unit && ` (${data.unit})`)),
  ];
}

function drawAverage({ time, views }, place) {
  const element = byId(`average${place}`);
  const width = printing ? 0.45 * PRINT_WIDTH : Math.min(widthOf(element), AVERAGE_WIDTH);
  const x = linear(time[0], time.at(-1), 36, width - 12);
  let bottom = 0;
  const panels = views.map((shown) => {
    const top = bottom + 18;
    bottom = top + (shown.wave !== "QRS" ? 80 : views.length > 1 ? 120 : 220);
    return averagePanel(time, shown, FETAL_CLASSES[place], x, top, bottom);
  });
  const marks = Object.assign({}, ...views.map((shown) => shown.marks));
  const intervals = INTERVALS.filter(([, first, last]) => marks[first] && marks[last]).map(([name, first, last, row]) => {
    const [left, right, level] = [x(marks[first][0]), x(marks[last][0]), bottom + 24 + 18 * row];
    return [
      path("bound", [left, right].flatMap((edge) => [upright(edge, 18, bottom), upright(edge, bottom + 20, level)])),
      path("scale-bar", across(level, left + 1, right - 1)), text("label middle", (left + right) / 2, level + 13, name),
    ];
  });
  const ticks = multiples(100, time[0], time.at(-1)).map((ms) => text("label middle", x(ms), bottom + 14, ms || "0 ms"));
  element.innerHTML = svg(width, bottom + (intervals.length ? 60 : 20), [panels, intervals, ticks]);
}
