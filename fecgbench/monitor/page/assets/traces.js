// The traces. Only what is in view is drawn, so that half an hour pans as easily as a minute.
"use strict";

const FIRST_VIEW_S = 6;
const MIN_VIEW_S = 0.2;
const MAX_GUIDED_S = 30;
const MAX_DRAWN = 4000;
const LEAD_HEIGHT = 72;
const MISSING = -32768;
const INK = "#1f2328";
const BEAT_MARKS = {
  usual: ["fetal beat", { color: INK, size: 5 }],
  early: ["early beat", { color: colour("event"), size: 10, symbol: "triangle-down" }],
  late: ["beat after a pause", { color: colour("event"), size: 8, symbol: "square" }],
  doubtful: ["doubtful beat", { color: INK, size: 8, symbol: "x" }],
};
const view = { excerpt: null, start: 0, stop: 0, gain: 1, event: null };

function unpack(trace) {
  if (!trace.values) {
    const digital = new Int16Array(Uint8Array.from(atob(trace.samples), (char) => char.charCodeAt(0)).buffer);
    trace.values = Float64Array.from(digital, (value) => (value === MISSING ? NaN : trace.centre + trace.scale * value));
  }
  return trace.values;
}

const indexAt = (seconds) => Math.round((seconds - view.excerpt.start) / view.excerpt.step);

// When zoomed out, the lowest and highest sample of each group stand for it, so no peak is lost.
function inView(values) {
  const [first, last] = [Math.max(indexAt(view.start), 0), Math.min(indexAt(view.stop) + 1, values.length)];
  const group = last - first > MAX_DRAWN ? Math.ceil((2 * (last - first)) / MAX_DRAWN) : 1;
  const picked = [];
  for (let from = first; from < last; from += group) {
    let [low, high] = [from, from];
    for (let i = from; i < Math.min(from + group, last); i++) {
      if (values[i] < values[low]) low = i;
      if (values[i] > values[high]) high = i;
    }
    picked.push(...(low === high ? [low] : [Math.min(low, high), Math.max(low, high)]));
  }
  return { x: picked.map((i) => asDate(view.excerpt.start + i * view.excerpt.step)), y: picked.map((i) => values[i]) };
}

const seenOf = (times) => times.filter((time) => time >= view.start && time <= view.stop);

function beatMarks(times, marker, name) {
  return { x: seenOf(times).map(asDate), mode: "markers", marker, name, hoverinfo: "x+name", cliponaxis: false };
}

const fetalBeats = (fetus) => Object.values(fetus.beats).flat();

// The scale is that of the fetal beats around the view, so it changes slowly, and no artefact sets it.
const SCALE_REACH_S = 15;

function usualPeak(excerpt) {
  const values = unpack(excerpt.withoutMother);
  const isAround = (time) => time > view.start - SCALE_REACH_S && time < view.stop + SCALE_REACH_S;
  const beats = excerpt.fetuses.flatMap(fetalBeats).filter(isAround);
  const seconds = Array.from({ length: Math.ceil(excerpt.stop - excerpt.start) }, (_, second) => excerpt.start + second + 0.5);
  const reach = Math.ceil((beats.length ? 0.03 : 0.5) / excerpt.step);
  const peaks = Float64Array.from(beats.length ? beats : seconds.filter(isAround), (time) => {
    const near = values.subarray(Math.max(indexAt(time) - reach, 0), indexAt(time) + reach);
    return extreme(Math.max, near.map(Math.abs), 0);
  }).filter((peak) => peak > 0).sort();
  return peaks[Math.floor(0.75 * peaks.length)] ?? 1;
}

function panels() {
  const { leads, mother, withoutMother, fetuses } = view.excerpt;
  const limit = usualPeak(view.excerpt) / view.gain;
  return [
    ...leads.map((lead, row) => ({ name: data.leads[row], colour: "input", trace: lead, height: LEAD_HEIGHT, marks: [] })),
    { name: "Mother removed, nothing fitted", colour: "input", trace: withoutMother, height: 150, marks: [], span: [-limit, limit], padding: 0.4 },
    ...fetuses.map(({ wave, beats }, place) => ({
      name: `${fetusName(place)}, fitted`, colour: FETAL_COLOURS[place], trace: wave, height: 100,
      marks: Object.entries(BEAT_MARKS).map(([kind, [name, marker]]) => beatMarks(beats[kind], marker, name)),
    })),
    { name: "Mother, fitted", colour: "maternal", trace: mother.wave, height: 80, marks: [beatMarks(mother.beats, BEAT_MARKS.usual[1], "maternal beat")] },
  ];
}

// The panels are too low for round ticks, so each is labelled at its lowest and highest value.
function scaleOf(values, { span, padding = 1 / 12 }) {
  const [low, high] = span ?? [extreme(Math.min, values, Infinity), extreme(Math.max, values, -Infinity)];
  if (!(high > low)) return { showticklabels: false };
  const places = Math.min(Math.max(1 - Math.floor(Math.log10(high - low)), 0), 20);
  const pad = (high - low) * padding;
  return { range: [low - pad, high + pad], tickvals: [low, high], tickformat: `.${places}f`, tickfont: { size: 10 } };
}

// Lines through the leads let a reader check each fetal beat against what was recorded.
function beatGuides(bottom) {
  return view.excerpt.fetuses.flatMap((fetus, place) => {
    const seen = seenOf(fetalBeats(fetus));
    if (!seen.length || viewWidth() > MAX_GUIDED_S) return [];
    const path = seen.map((time) => `M${stamp(time)},${bottom}L${stamp(time)},1`).join("");
    return [{ type: "path", name: "guides", path, yref: "paper", layer: "below", opacity: 0.3, line: { color: colour(FETAL_COLOURS[place]), width: 1 } }];
  });
}

function eventShade() {
  if (!view.event) return [];
  const span = { x0: asDate(view.event.start), x1: asDate(view.event.stop), yref: "paper", y0: 0, y1: 1 };
  return [{ type: "rect", name: "event", ...span, layer: "below", fillcolor: colour("event"), opacity: 0.08, line: { width: 0 } }];
}

function drawTraces() {
  const rows = panels();
  const total = rows.reduce((sum, row) => sum + row.height, 0);
  const fitted = rows.reduce((sum, row) => sum + (row.marks.length ? row.height : 0), 0);
  const shapes = [...shading(view.start, view.stop), ...eventShade(), ...beatGuides(fitted / total)];
  const design = layout(total + 50, { shapes, annotations: [], hovermode: "closest" });
  design.xaxis = { ...timeAxis(view.start, view.stop), anchor: "free", position: 0, showgrid: false, ticks: "outside" };
  let top = 1;
  const curves = rows.flatMap((row, place) => {
    const suffix = place ? place + 1 : "";
    const bottom = Math.max(top - row.height / total, 0);
    const samples = inView(unpack(row.trace));
    const domain = [bottom + 6 / total, top - (row.marks.length ? 22 : 16) / total];
    const scale = scaleOf(samples.y, row);
    design[`yaxis${suffix}`] = { ...scale, domain, fixedrange: true, showgrid: false, zeroline: false };
    design.annotations.push({
      text: data.unit ? `${row.name} (${data.unit})` : row.name, font: { color: colour(row.colour) }, showarrow: false,
      xref: "paper", yref: "paper", x: 0, y: top, xanchor: "left", yanchor: "top", borderpad: 0,
    });
    top = bottom;
    const line = { ...samples, mode: "lines", line: { color: colour(row.colour), width: 1 }, hovertemplate: "%{x}, %{y:.3g}<extra></extra>" };
    // A beat's time is the middle of its QRS complex, often on a slope, so its mark stands above the curve.
    const marks = row.marks.map((mark) => ({ ...mark, y: mark.x.map(() => scale.range?.[1]) }));
    return [line, ...marks].map((curve) => ({ ...curve, yaxis: `y${suffix}` }));
  });
  return Plotly.react("traces", curves, design, { ...CONFIG, doubleClick: false });
}

// Show `width` seconds about `centre`, in the nearest excerpt, and frame them on the heart rates.
async function show(centre, width) {
  const distance = (excerpt) => Math.max(excerpt.start - centre, centre - excerpt.stop);
  const excerpt = data.excerpts.reduce((best, next) => (distance(next) < distance(best) ? next : best));
  width = Math.min(Math.max(width, MIN_VIEW_S), excerpt.stop - excerpt.start);
  const start = Math.min(Math.max(centre - width / 2, excerpt.start), excerpt.stop - width);
  Object.assign(view, { excerpt, start, stop: start + width });
  const frame = { type: "rect", name: "view", x0: asDate(start), x1: asDate(view.stop), yref: "paper", y0: 0, y1: 1, line: { color: "#59636e", width: 1 } };
  const others = document.getElementById("rates").layout.shapes?.filter((shape) => shape.name !== "view") ?? [];
  await Promise.all([drawTraces(), Plotly.relayout("rates", { shapes: [...others, frame] })]);
}

const viewCentre = () => (view.start + view.stop) / 2;
const viewWidth = () => view.stop - view.start;

function step(direction) {
  const { excerpt } = view;
  const room = direction > 0 ? excerpt.stop - view.stop : view.start - excerpt.start;
  const next = data.excerpts[data.excerpts.indexOf(excerpt) + direction];
  if (room < excerpt.step && next) return show(direction > 0 ? next.start : next.stop, viewWidth());
  return show(viewCentre() + direction * Math.min(viewWidth(), room), viewWidth());
}
