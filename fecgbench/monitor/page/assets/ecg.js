// The leads, the trace with the mother removed and the fitted waves, on ECG paper. Only what is in view is drawn.
"use strict";

const SQUARE_S = 0.04;
const MARK_ROW = 30;
const SCALE_REACH_S = 15;
const SCALE_DIGITS = [1, 1.5, 2, 3, 5, 7];
const BEAT_SYMBOLS = { usual: "●", early: "▼", "after pause": "■", doubtful: "✕", edited: "◆" };

// The beats to draw for each fetus. The first fetus's can be corrected, also where none was found.
const shownBeats = () => [editor.dragged ?? editor.beats, ...foundBeats.slice(1)];

// The height of the fetal complexes around the view. It changes slowly, and no artefact sets it.
function usualPeak() {
  const [start, stop] = [Math.max(view.start - SCALE_REACH_S, view.held.start), Math.min(view.stop + SCALE_REACH_S, view.held.stop)];
  const beats = foundBeats.flatMap((each) => beatsBetween(each, start, stop)).map(timeOf);
  const [times, reach] = beats.length ? [beats, 0.03] : [multiples(1, start, stop), 0.5];
  const peaks = Float64Array.from(times, (time) => extent(valuesBetween(view.held, time - reach, time + reach).map(Math.abs))[1]).filter((peak) => peak > 0).sort();
  return peaks[Math.floor(0.75 * peaks.length)] ?? 1;
}

// A row has a height in cm, and the series that reach into the view. `span` is the range of values that must fit.
function ecgRows() {
  const excerpts = data.excerpts.filter((excerpt) => overlaps(excerpt, Math.max(view.start, view.held.start), Math.min(view.stop, view.held.stop)));
  const row = (name, style, pick) => ({ name, style, cm: 2, pieces: excerpts.map(pick) });
  const limit = (1.1 * usualPeak()) / 2 ** byId("gain").valueAsNumber;
  return [
    { name: "Mother removed", style: "input", cm: 4, pieces: [view.held], span: [-limit, limit] },
    ...data.leads.map((name, place) => row(name, "input", ({ leads }) => leads[place])),
    ...data.fetuses.map((_, place) => row(`${fetusName(place)}, fitted`, FETAL_CLASSES[place], ({ fetal }) => fetal[place])),
    { ...row("Mother, fitted", "maternal", ({ maternal }) => maternal), beats: excerpts.flatMap(({ maternalBeats }) => maternalBeats) },
  ];
}

function ecgRow({ name, style, cm, pieces, span, beats = [] }, top, x) {
  const [low, high] = span ?? extent(pieces.flatMap((series) => extent(valuesBetween(series, view.start, view.stop))).filter(Number.isFinite));
  const title = text(`name ${style}`, 4, top + 12, name);
  if (!(high >= low)) return [title, text("label halo", 4, top + 28, pieces.length ? "no signal" : "not held in this page at this time")];
  const [middle, right] = [top + (cm * CM) / 2 + 4, x(view.stop) - 5];
  const perCm = roundUp((high - low) / (cm - 0.3) || 1, SCALE_DIGITS);
  const y = (value) => middle - ((value - (low + high) / 2) / perCm) * CM;
  return [
    clipped(0, top, x(view.stop), top + cm * CM + 4, pieces.map((series) => path(`wave ${style}`, curve(series, view.start, view.stop, x, y)))),
    path(`dots large ${style}`, beats.filter((time) => time > view.start && time < view.stop).map((time) => dot(x(time), top + 5))),
    title, path("scale-bar", upright(right, top + 4, top + 4 + CM)), text("label halo end scale", right - 4, top + 13, `${perCm} ${data.unit || "units"}`),
  ];
}

// The squares are 40 ms and 200 ms wide at every speed. Those too small to see are left out.
function ecgGrid(x, bottom) {
  return [[SQUARE_S, 0.2, "fine"], [5 * SQUARE_S, 1, ""]].filter(([seconds]) => seconds * ecgSpeed() > 3).map(([seconds, cm, style]) => path(`ecg-grid ${style}`, [
    ...multiples(seconds, view.start, view.stop).map((time) => upright(x(time), MARK_ROW, bottom)),
    ...multiples(cm * CM, 0, bottom - MARK_ROW).map((down) => across(MARK_ROW + down, 0, x(view.stop))),
  ]));
}

// A line through all rows lets a reader check each beat against what was recorded. The interval stands between two.
function beatMarks(beats, place, x, bottom) {
  const near = beatsBetween(beats, view.start - 3, view.stop + 3);
  const hasRoom = (beat, i) => place === 0 && i > 0 && x(timeOf(beat)) - x(timeOf(near[i - 1])) > 40;
  return near.map((beat, i) => [
    timeOf(beat) < view.start || timeOf(beat) > view.stop ? "" : [
      path(`guide ${FETAL_CLASSES[place]}`, upright(x(timeOf(beat)), MARK_ROW - 4, bottom)),
      text(`beat middle ${FETAL_CLASSES[place]} ${beat.kind.replace(" ", "-")}`, x(timeOf(beat)), MARK_ROW - 6 - 12 * place, BEAT_SYMBOLS[beat.kind]),
    ],
    hasRoom(beat, i) ? text("label middle", x((timeOf(beat) + timeOf(near[i - 1])) / 2), MARK_ROW - 6, Math.round(1000 * (timeOf(beat) - timeOf(near[i - 1])))) : "",
  ]);
}

function drawEcg() {
  const width = viewWidth() * ecgSpeed();
  const x = linear(view.start, view.stop, 0, width);
  let bottom = MARK_ROW;
  const rows = ecgRows().map((row) => {
    bottom += row.cm * CM;
    return ecgRow(row, bottom - row.cm * CM, x);
  });
  const { event } = view;
  byId("ecg").innerHTML = svg(width, bottom + 36, [
    ecgGrid(x, bottom), shading(view.start, view.stop, x, MARK_ROW, bottom),
    event && overlaps(event, view.start, view.stop) ? box("chosen-event", x(event.start), MARK_ROW, x(event.stop), bottom) : "",
    shownBeats().map((beats, place) => beatMarks(beats, place, x, bottom)), rows,
    editor.on && !printing ? box("cursor", x(editor.cursor / data.fs) - 9, MARK_ROW - 20, x(editor.cursor / data.fs) + 9, MARK_ROW + 4 * CM) : "",
    timeLabels(view.start, view.stop, x, bottom + 14),
    path("scale-bar", across(bottom + 27, 0, 0.2 * ecgSpeed())), text("label", 0.2 * ecgSpeed() + 6, bottom + 31, `200 ms, at ${view.mmPerS} mm/s`),
  ]);
}
