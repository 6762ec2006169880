// The first fetus's beats as the reader corrects them, with undo, and the file that they are saved to.
"use strict";

const SNAP_REACH_S = 0.04;
const QRS_REACH_S = 0.025;
const NEIGHBOUR_REACH_S = 5;
const MIN_RR_S = 0.1; // No heart beats twice within this.

// `beats` is never changed in place: an edit replaces it. `dragged` is what it would be if the pointer let go.
const editor = { on: false, beats: foundBeats[0] ?? [], dragged: null, cursor: 0, done: [], undone: [], saved: undefined };

const beatAtCursor = () => editor.beats.find(({ sample }) => sample === editor.cursor);
const hasUnsavedEdits = () => editor.done.at(-1) !== editor.saved;
const isHeld = (sample) => sample >= Math.round(view.held.start * data.fs) && sample < Math.round(view.held.stop * data.fs);

function changed(beats, removed, added) {
  const gone = new Set(removed);
  return [...beats.filter((beat) => !gone.has(beat)), ...added].sort((one, other) => one.sample - other.sample);
}

// Removes some beats and adds one at `sample`, if that is given. Returns why not, if it cannot be done.
function edit(removed, sample) {
  const added = sample === undefined ? [] : [{ sample, kind: "edited" }];
  if (added.length) {
    const near = beatsBetween(editor.beats, sample / data.fs - MIN_RR_S, sample / data.fs + MIN_RR_S);
    if (!isHeld(sample)) return "The page holds no signal there.";
    if (near.some((beat) => !removed.includes(beat))) return `Another beat is within ${1000 * MIN_RR_S} ms.`;
    editor.cursor = sample;
  } else if (!removed.length) return "No beat is chosen.";
  editor.beats = changed(editor.beats, removed, added);
  editor.done.push({ removed, added });
  editor.undone = [];
}

// Takes the last edit back, or with `again` does the last undone one again. Returns whether there was one.
function retrace(again) {
  const [from, to] = again ? [editor.undone, editor.done] : [editor.done, editor.undone];
  const step = from.pop();
  if (!step) return false;
  const [removed, added] = again ? [step.removed, step.added] : [step.added, step.removed];
  editor.beats = changed(editor.beats, removed, added);
  editor.cursor = (added[0] ?? removed[0]).sample;
  to.push(step);
  return true;
}

// The highest point near a time in the trace with the mother removed; with a `sign` of -1, the lowest.
function peakNear(seconds, reach, sign) {
  const values = valuesBetween(view.held, seconds - reach, seconds + reach).map((value) => sign * value);
  const height = extent(values)[1];
  const place = values.indexOf(height);
  const [before, after] = [values[place - 1], values[place + 1]];
  // A parabola through three samples places the peak between them, as the recording may have more than the page.
  const shift = (0.5 * (before - after)) / (before - 2 * height + after) || 0;
  return { height, sign, time: view.held.start + (indexIn(view.held, seconds - reach) + place + shift) * view.held.step };
}

// The sample for a beat near a time. It goes to the peak that points as those of its neighbours do, and
// sits on it as they sit on theirs, so that the intervals to either side are true.
function snapped(seconds) {
  const around = beatsBetween(foundBeats[0] ?? [], Math.max(seconds - NEIGHBOUR_REACH_S, view.held.start), Math.min(seconds + NEIGHBOUR_REACH_S, view.held.stop));
  const sure = around.filter(({ kind }) => kind !== "doubtful").map(timeOf);
  const heightOf = (sign) => median(sure.length ? sure.map((time) => peakNear(time, QRS_REACH_S, sign).height) : [peakNear(seconds, SNAP_REACH_S, sign).height]);
  const sign = heightOf(1) >= heightOf(-1) ? 1 : -1;
  const peak = peakNear(seconds, SNAP_REACH_S, sign);
  const offset = sure.length ? median(sure.map((time) => time - peakNear(time, QRS_REACH_S, sign).time)) : 0;
  return Math.round((Number.isFinite(peak.height) ? peak.time + offset : seconds) * data.fs);
}

function saveBeats() {
  if (!editor.beats.length) return "There are no beats to save.";
  const rows = editor.beats.map((beat) => `${beat.sample},${timeOf(beat).toFixed(6)}\n`);
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob(["sample,time_s\n", ...rows], { type: "text/csv" }));
  link.download = data.savedName;
  link.click();
  editor.saved = editor.done.at(-1);
}
