// The leads, the trace with the mother removed and the fitted waves, on ECG paper. Only what is in view is drawn.
"use strict";

const SQUARE_S = 0.04;
const MARK_ROW = 30;
const SCALE_REACH_S = 15;
const SCALE_DIGITS = [1, 1.5, 2, 3, 5, 7];
const BEAT_SYMBOLS = { usual: "●", early: "▼", "after pause": "■", doubtful: "✕", edited: "◆" };

// The beats to draw for each fetus. The first fetus's can be corrected, also where none was found.
const shownBeats = () => [editor.dragged ?? editor.beats, ...foundBeats.slice(1)];
const shownStretches = () => [editor.stretches, ...foundStretches.slice(1)];

// How a beat of the first fetus is drawn follows the reader's marks.
function shownKind(beat, place) {
  const stretch = place === 0 ? stretchAt(timeOf(beat)) : { kind: "doubtful" };
  if (stretch?.kind === "unreadable") return "unreadable";
  return beat.kind === "doubtful" && !stretch ? "usual" : beat.kind;
}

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
    { name: "Mother removed", style: "input", cm: TOP_TRACE_CM, pieces: [view.held], span: [-limit, limit] },
    ...data.leads.map((name, place) => row(name, "input", ({ leads }) => leads[place])),
    ...data.fetuses.map((_, place) => row(`${fetusName(place)}, fitted`, FETAL_CLASSES[place], ({ fetal }) => fetal[place])),
    { ...row("Mother, fitted", "maternal", ({ maternal }) => maternal), beats: excerpts.flatMap(({ maternalBeats }) => maternalBeats) },
  ];
}

function ecgRow({ name, style, cm, pieces, span, beats = [] }, top, x) {
  const [low, high] = span ?? extent(pieces.flatMap((series) => extent(valuesBetween(series, view.start, view.stop))).filter(Number.isFinite));
  const title = text(`name ${style}`, 4, top + 12, name);
  if (!(high >= low)) return [title, text("label halo", 4, top + 28, pieces.length ? "no signal" : "")];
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

// Where the page holds no excerpt, the paper is blank and says so. An empty grid would look like a lost electrode.
function notHeld(x, bottom) {
  const seen = data.excerpts.filter((excerpt) => overlaps(excerpt, Math.max(view.start, view.held.start), Math.min(view.stop, view.held.stop)));
  const edges = [view.start, ...seen.flatMap(({ start, stop }) => [start, stop]), Math.min(view.stop, data.duration)].map(x);
  const top = MARK_ROW + TOP_TRACE_CM * CM;
  return edges.map((left, i) => {
    const right = edges[i + 1];
    if (i % 2 || right - left < 1) return "";
    const [centre, down, words] = [(left + right) / 2, top + 40, "Leads left out here, to keep the page small"];
    const turned = [`<g transform="rotate(90 ${px(centre)} ${px(down)})">`, text("label halo", centre, down + 4, words), "</g>"];
    return [box("not-held", left, top, right, bottom), right - left > 280 ? text("label middle halo", centre, down, words) : turned];
  });
}

// A line through all rows lets a reader check each beat against what was recorded. The interval stands between two.
function beatMarks(beats, place, x, bottom) {
  const near = beatsBetween(beats, view.start - 3, view.stop + 3);
  const isKnown = (from, to) => !editor.stretches.some((span) => span.kind === "unreadable" && overlaps(span, timeOf(from), timeOf(to)));
  const hasInterval = (beat, i) => place === 0 && i > 0 && x(timeOf(beat)) - x(timeOf(near[i - 1])) > 40 && isKnown(near[i - 1], beat);
  return near.map((beat, i) => {
    const [time, kind] = [timeOf(beat), shownKind(beat, place)];
    return [
      time < view.start || time > view.stop || kind === "unreadable" ? "" : [
        path(`guide ${FETAL_CLASSES[place]}`, upright(x(time), MARK_ROW - 4, bottom)),
        text(`beat middle ${FETAL_CLASSES[place]} ${kind.replace(" ", "-")}`, x(time), MARK_ROW - 6 - 12 * place, BEAT_SYMBOLS[kind]),
      ],
      hasInterval(beat, i) ? text("label middle", x((time + timeOf(near[i - 1])) / 2), MARK_ROW - 6, Math.round(1000 * (time - timeOf(near[i - 1])))) : "",
    ];
  });
}

// The cursor, and the stretch that it is in.
function cursorMarks(x, bottom) {
  if (!editor.on || printing || editor.cursor === null) return "";
  const [at, stretch] = [x(editor.cursor / data.fs), stretchAt(editor.cursor / data.fs)];
  return [stretch ? box("chosen-stretch", x(stretch.start), MARK_ROW, x(stretch.stop), bottom) : "", box("cursor", at - 9, MARK_ROW - 20, at + 9, bottom)];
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
    ecgGrid(x, bottom), notHeld(x, bottom), shading(shownStretches(), view.start, view.stop, x, MARK_ROW, bottom),
    event && overlaps(event, view.start, view.stop) ? box("chosen-event", x(event.start), MARK_ROW, x(event.stop), bottom) : "",
    shownBeats().map((beats, place) => beatMarks(beats, place, x, bottom)), rows,
    cursorMarks(x, bottom),
    timeLabels(view.start, view.stop, x, bottom + 14),
    path("scale-bar", across(bottom + 27, 0, 0.2 * ecgSpeed())), text("label", 0.2 * ecgSpeed() + 6, bottom + 31, `200 ms, at ${view.mmPerS} mm/s`),
  ]);
}
