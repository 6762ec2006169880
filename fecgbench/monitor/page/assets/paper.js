// A strip of CTG paper with the heart rates on it. The scale is fixed, whatever the recording's length.
"use strict";

const BPM_PER_CM = 20;
const PAPER_BPM = [50, 210];
const USUAL_BPM = [110, 160];
const OFF_PAPER_S = 5;
const PAPER_MARGIN = { left: 0.8 * CM, top: 16, bottom: 20 };

// The paper grows, at the same scale, for a fetal rate that stays off it for more than a few beats.
const paperBpm = data.fetuses.reduce(([low, high], { rate }) => {
  const [sorted, spare] = [valuesOf(rate).filter(Number.isFinite).sort(), OFF_PAPER_S / rate.step];
  if (sorted.length <= spare) return [low, high];
  return [Math.min(low, 10 * Math.floor(sorted[spare] / 10)), Math.max(high, 10 * Math.ceil(sorted.at(-spare) / 10))];
}, PAPER_BPM);
const paperBottom = PAPER_MARGIN.top + ((paperBpm[1] - paperBpm[0]) / BPM_PER_CM) * CM;
const paperY = linear(...paperBpm, paperBottom, PAPER_MARGIN.top);

function paperGrid(start, stop, x) {
  const [left, right, top] = [x(start), x(stop), PAPER_MARGIN.top];
  const [fine, bold] = x(60) - x(0) > 10 * CM ? [2, 10] : x(60) - x(0) > 2.5 * CM ? [10, 60] : [30, 300];
  const lines = (bpm, seconds) => [
    ...multiples(bpm, ...paperBpm).map((level) => across(paperY(level), left, right)),
    ...multiples(seconds, start, stop).map((time) => upright(x(time), top, paperBottom)),
  ];
  return [
    box("usual-rates", left, paperY(USUAL_BPM[1]), right, paperY(USUAL_BPM[0])),
    path("ctg-grid fine", lines(10, fine)), path("ctg-grid", lines(20, bold)), box("ctg-grid", left, top, right, paperBottom),
    multiples(20, ...paperBpm).map((bpm) => text("label end", left - 4, paperY(bpm) + 4, bpm)),
    text("label end", left - 3, top - 4, "bpm"), timeLabels(start, stop, x, paperBottom + 14),
  ];
}

const isRise = (kind) => kind === "acceleration" || kind === "fast";
const isLasting = (kind) => kind === "slow" || kind === "fast";

// A long slow or fast stretch has a thin bar at the paper's edge, named where it comes into view.
function lastingStretch({ kind, start, stop }, x, place, stripStart) {
  const inward = isRise(kind) ? 1 : -1;
  const edge = (inward > 0 ? PAPER_MARGIN.top : paperBottom) + inward * (1 + 18 * place);
  const words = `Baseline ${inward > 0 ? `above ${USUAL_BPM[1]}` : `below ${USUAL_BPM[0]}`}`;
  return [path(`excursion-bar ${kind}`, across(edge, x(start), x(stop))), text(`letter ${kind}`, x(Math.max(start, stripStart)) + 6, edge + 4 + inward * 9, words)];
}

// An acceleration or deceleration is filled in from the baseline, with a bar and a letter at the paper's edge.
function excursion({ rate, baseline }, { kind, start, stop }, x, place) {
  const known = (series) => [...valuesBetween(series, start, stop)].flatMap((bpm, i) => (
    Number.isNaN(bpm) ? [] : [[x(series.step * (indexIn(series, start) + i)), paperY(bpm)]]));
  const inward = isRise(kind) ? 1 : -1;
  const edge = (inward > 0 ? PAPER_MARGIN.top : paperBottom) + inward * (3 + 18 * place);
  return [
    path(`excursion ${kind}`, line([...known(rate), ...known(baseline).reverse()])),
    path(`excursion-bar ${kind}`, across(edge, x(start), x(stop))),
    text(`letter middle ${kind}`, x((start + stop) / 2), edge + 4 + inward * 9, kind[0].toUpperCase() + (data.fetuses.length > 1 ? place + 1 : "")),
  ];
}

// A dot for each trusted interval, early beats and pauses among them. One that is off the paper lies on its edge.
function beatToBeat(place, start, stop, x) {
  const [beats, rates] = [foundBeats[place], valuesOf(data.fetuses[place].beats.bpm)];
  const first = placeOf(beats, start);
  return path(`dots ${FETAL_CLASSES[place]}`, beatsBetween(beats, start, stop).flatMap((beat, i) => (
    Number.isNaN(rates[first + i]) ? [] : [dot(x(timeOf(beat)), paperY(clamp(rates[first + i], ...paperBpm)))])));
}

// Up to `width` pixels of paper from `start`. It ends with the recording. `frame` is a span to mark on it.
function paperStrip(start, width, pxPerS, { everyBeat, frame }) {
  const { left, top, bottom } = PAPER_MARGIN;
  const stop = Math.min(start + (width - left - 1) / pxPerS, data.duration);
  const x = linear(start, start + 1, left, left + pxPerS);
  const rateLine = (style, series) => path(style, curve(series, start, stop, x, paperY));
  const ticks = data.fetuses.flatMap(({ eventTimes }) => eventTimes.filter((time) => time >= start && time <= stop));
  return svg(width, paperBottom + bottom, [
    paperGrid(start, stop, x), shading(foundStretches, start, stop, x, top, paperBottom),
    path("event-ticks", ticks.map((time) => upright(x(time), top - 8, top - 2))),
    clipped(left, top, x(stop) + 1, paperBottom, [
      frame ? box("frame", x(frame.start), top, Math.max(x(frame.stop), x(frame.start) + 2), paperBottom) : "",
      rateLine("rate maternal", data.maternalRate),
      data.fetuses.map((fetus, place) => [
        fetus.excursions.filter((span) => overlaps(span, start, stop)).map((span) => (
          isLasting(span.kind) ? lastingStretch(span, x, place, start) : excursion(fetus, span, x, place))),
        rateLine(`rate ${FETAL_CLASSES[place]}`, fetus.rate), rateLine("baseline", fetus.baseline),
        everyBeat ? beatToBeat(place, start, stop, x) : "",
      ]),
    ]),
  ]);
}
