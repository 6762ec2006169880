// The recording's numbers, as data.py wrote them. Times are in seconds.
"use strict";

const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const MISSING_LEVEL = -32768;
const FETAL_CLASSES = ["fetal", "twin"];

const fetusName = (place) => (data.fetuses.length > 1 ? `Fetus ${place + 1}` : "Fetus");
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
const overlaps = (span, start, stop) => span.stop > start && span.start < stop;
const holds = (span, seconds) => (seconds > span.start || span.start === 0) && seconds < span.stop;
const counted = (count, one, many = `${one}s`) => `${count} ${count === 1 ? one : many}`;
const median = (values) => Float64Array.from(values).sort()[Math.floor(values.length / 2)];

// A series is evenly spaced: { start, stop, step } and packed samples, which are unpacked when first needed.
function valuesOf(series) {
  if (!series.values) {
    const text = atob(series.samples);
    series.values = new Float32Array(text.length / 2).map((_, i) => {
      const level = ((text.charCodeAt(2 * i + 1) << 24) >> 16) | text.charCodeAt(2 * i);
      return level === MISSING_LEVEL ? NaN : level * series.scale;
    });
  }
  return series.values;
}

const indexIn = (series, seconds) => clamp(Math.round((seconds - series.start) / series.step), 0, valuesOf(series).length);
const valuesBetween = (series, start, stop) => valuesOf(series).subarray(indexIn(series, start), indexIn(series, stop) + 1);

// The lowest and highest value. NaN is passed over.
function extent(values) {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) {
    if (value < low) low = value;
    if (value > high) high = value;
  }
  return [low, high];
}

// Each fetus's beats in order, as { sample, kind }. The page holds the steps between them, which are shorter.
const foundBeats = data.fetuses.map(({ beats }) => {
  let sample = 0;
  return beats.steps.map((step, i) => ({ sample: (sample += step), kind: data.beatKinds[beats.kinds[i]] }));
});
// The stretches of each fetus that are doubtful or unreadable, in order, as { kind, start, stop }.
const foundStretches = data.fetuses.map(({ stretches }) => stretches);
const timeOf = (beat) => beat.sample / data.fs;

// The place of the first beat at or after a time.
function placeOf(beats, seconds) {
  let [low, high] = [0, beats.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (timeOf(beats[middle]) < seconds) low = middle + 1;
    else high = middle;
  }
  return low;
}

const beatsBetween = (beats, start, stop) => beats.slice(placeOf(beats, start), placeOf(beats, stop));

function clock(seconds, places = 0) {
  const rounded = Number(seconds.toFixed(places));
  const [hours, minutes] = [Math.floor(rounded / 3600), Math.floor(rounded / 60) % 60];
  const rest = (rounded % 60).toFixed(places).padStart(places ? places + 3 : 2, "0");
  return hours ? `${hours}:${String(minutes).padStart(2, "0")}:${rest}` : `${minutes}:${rest}`;
}
