// Pieces of SVG, as text. Their looks come from classes in charts.css. `x` and `y` turn values into pixels.
"use strict";

const CM = 96 / 2.54; // In CSS pixels, which print at their true size.
const PRINT_WIDTH = 18.9 * CM; // A4 within the margins of page.css.
const MIN_WIDTH = 240; // A hidden frame has no width at all.
let printing = false;

const widthOf = (element) => (printing ? PRINT_WIDTH : Math.max(element.clientWidth, MIN_WIDTH));
const px = (value) => value.toFixed(1);
const escaped = (words) => String(words).replace(/[&<>"]/g, (char) => `&#${char.charCodeAt(0)};`);

const svg = (width, height, parts) => `<svg width="${px(width)}" height="${px(height)}" viewBox="0 0 ${px(width)} ${px(height)}">${parts.flat(Infinity).join("")}</svg>`;
const path = (style, steps) => (steps.length ? `<path class="${style}" d="${[steps].flat().join("")}"/>` : "");
const text = (style, x, y, words) => `<text class="${style}" x="${px(x)}" y="${px(y)}">${escaped(words)}</text>`;
const box = (style, left, top, right, bottom) => `<rect class="${style}" x="${px(left)}" y="${px(top)}" width="${px(right - left)}" height="${px(bottom - top)}"/>`;
const across = (y, left, right) => `M${px(left)} ${px(y)}H${px(right)}`;
const upright = (x, top, bottom) => `M${px(x)} ${px(top)}V${px(bottom)}`;
const dot = (x, y) => `M${px(x)} ${px(y)}h0`;
const line = (points) => `M${points.map(([x, y]) => `${px(x)} ${px(y)}`).join("L")}`;

// What reaches outside the box is cut off.
function clipped(left, top, right, bottom, parts) {
  const [x, y, width, height] = [left, top, right - left, bottom - top].map(px);
  return [`<svg x="${x}" y="${y}" width="${width}" height="${height}" viewBox="${x} ${y} ${width} ${height}">`, parts, "</svg>"];
}

const linear = (from, to, first, last) => (value) => first + ((value - from) * (last - first)) / (to - from);

function multiples(step, from, to) {
  const first = Math.ceil(from / step - 1e-6);
  return Array.from({ length: Math.floor(to / step + 1e-6) - first + 1 }, (_, i) => (first + i) * step);
}

// The next round number at or above a positive one.
function roundUp(value, digits = [1, 2, 5]) {
  const power = 10 ** Math.floor(Math.log10(value));
  return Number((([...digits, 10].find((digit) => digit * power >= value) ?? 10) * power).toPrecision(2));
}

// A series from `start` to `stop`, broken where values are missing.
// Where many samples share a pixel, the lowest and the highest stand for them, so no peak is lost.
function curve(series, start, stop, x, y) {
  const values = valuesOf(series);
  const [first, last] = [Math.max(indexIn(series, start) - 1, 0), Math.min(indexIn(series, stop) + 2, values.length)];
  const group = Math.max(Math.floor(0.5 / (x(series.step) - x(0))), 1);
  let [steps, joined] = ["", false];
  for (let from = first - (first % group); from < last; from += group) {
    const near = values.subarray(from, from + group);
    const [low, high] = extent(near);
    const ends = low === high ? [low] : near.indexOf(low) < near.indexOf(high) ? [low, high] : [high, low];
    if (low > high) joined = false;
    else for (const value of ends) {
      const point = `${px(x(series.start + from * series.step))} ${px(y(value))}`;
      steps += joined ? `L${point}` : `M${point}h0`;
      joined = true;
    }
  }
  return steps;
}

// Shades the stretches in which the signal is unusable, or the fetal beats are doubtful or unreadable.
function shading(stretches, start, stop, x, top, bottom) {
  const seen = [...data.unusable, ...stretches.flat()].filter((span) => overlaps(span, start, stop));
  return ["unusable", "doubtful", "unreadable"].map((kind) => path(`shade ${kind}`, seen.filter((span) => span.kind === kind).map((span) => {
    const left = x(Math.max(span.start, start));
    return `${upright(left, top, bottom)}H${px(Math.max(x(Math.min(span.stop, stop)), left + 0.5))}V${px(top)}Z`;
  })));
}

const CLOCK_STEPS_S = [0.04, 0.2, 1, 2, 5, 10, 30, 60, 120, 300, 600, 1800, 3600, 7200, 21600, 86400];
const LABEL_ROOM = 64;

function timeLabels(start, stop, x, y) {
  const step = CLOCK_STEPS_S.find((seconds) => x(seconds) - x(0) >= LABEL_ROOM) ?? CLOCK_STEPS_S.at(-1);
  const places = step < 0.2 ? 2 : step < 1 ? 1 : 0;
  return multiples(step, start, stop).map((time) => {
    const side = x(time) - x(start) < 22 ? "" : x(stop) - x(time) < 22 ? "end" : "middle";
    return text(`label ${side}`, x(time), y, clock(Math.abs(time), places));
  });
}
