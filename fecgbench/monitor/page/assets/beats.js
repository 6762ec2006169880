// The first fetus's beats and stretches as the reader corrects them, with undo, a draft, and the file to save.
"use strict";

const SNAP_REACH_S = 0.04;
const QRS_REACH_S = 0.025;
const NEIGHBOUR_REACH_S = 5;
const MIN_RR_S = 0.1; // No heart beats twice within this.
const MIN_STRETCH_S = 0.001; // Anything shorter is left over from rounding.
const NONE_CHOSEN = "No beat is chosen.";

// `beats` and `stretches` are never changed in place: an edit replaces them. `dragged` is what `beats` would be if
// the pointer let go. `cursor` is a sample in view, or null. `downloaded` is the last step when the file was asked for.
const editor = {
  on: false, beats: foundBeats[0] ?? [], stretches: foundStretches[0] ?? [], dragged: null, cursor: null,
  done: [], undone: [], downloaded: undefined, hasDraft: false,
};

const stretchAt = (seconds) => editor.stretches.find((span) => holds(span, seconds));
const isReadable = (beat) => stretchAt(timeOf(beat))?.kind !== "unreadable";
const readableBetween = (start, stop) => beatsBetween(editor.beats, start, stop).filter(isReadable);
const beatAt = (sample) => editor.beats.find((beat) => beat.sample === sample);
const beatAtCursor = () => [beatAt(editor.cursor)].find((beat) => beat && isReadable(beat));
const isHeld = (sample) => sample >= Math.round(view.held.start * data.fs) && sample < Math.round(view.held.stop * data.fs);

function changed(beats, removed, added) {
  const gone = new Set(removed);
  return [...beats.filter((beat) => !gone.has(beat)), ...added].sort((one, other) => one.sample - other.sample);
}

// The stretches with a span given another kind. One that is "sure" is in no stretch.
function marked(stretches, mark) {
  const joining = stretches.filter(({ kind, start, stop }) => kind === mark.kind && start <= mark.stop && stop >= mark.start);
  const whole = { kind: mark.kind, start: Math.min(mark.start, joining[0]?.start ?? Infinity), stop: Math.max(mark.stop, joining.at(-1)?.stop ?? 0) };
  const rests = stretches.flatMap((span) => (overlaps(span, whole.start, whole.stop) ? [{ ...span, stop: whole.start }, { ...span, start: whole.stop }] : [span]));
  return [...rests, whole].filter(({ kind, start, stop }) => kind !== "sure" && stop - start > MIN_STRETCH_S).sort((one, other) => one.start - other.start);
}

// A step has the beats that it `removed` and `added`, or a `mark`. It keeps the stretches from `before` it.
function apply(step) {
  step.before = editor.stretches;
  editor.beats = changed(editor.beats, step.removed, step.added);
  if (step.mark) editor.stretches = marked(editor.stretches, step.mark);
  editor.done.push(step);
}

function newStep(step) {
  apply({ removed: [], added: [], ...step });
  editor.undone = [];
  keepDraft();
}

// Removes some beats and adds one at `sample`, if that is given. Returns why not, if it cannot be done.
function edit(removed, sample) {
  const added = sample === undefined ? [] : [{ sample, kind: "edited" }];
  if (added.length) {
    const near = beatsBetween(editor.beats, sample / data.fs - MIN_RR_S, sample / data.fs + MIN_RR_S);
    if (!isHeld(sample)) return "The page holds no signal there.";
    if (!isReadable(added[0])) return "That stretch is marked as unreadable. Accept it first.";
    if (near.some((beat) => !removed.includes(beat))) return `Another beat is within ${1000 * MIN_RR_S} ms.`;
    moveCursor(sample);
  } else if (!removed.length) return NONE_CHOSEN;
  newStep({ removed, added });
}

// Takes the last edit back, or with `again` does the last undone one again. Returns the step, if there was one.
function retrace(again) {
  const step = (again ? editor.undone : editor.done).pop();
  if (!step) return undefined;
  if (again) apply(step);
  else {
    Object.assign(editor, { beats: changed(editor.beats, step.added, step.removed), stretches: step.before });
    editor.undone.push(step);
  }
  return step;
}

// The draft is the list of steps, in the browser's storage. A notebook's frame has none, and it may be full.
const DRAFT_KEY = `fecgbench draft 1 ${data.draftKey}`;

function keepDraft() {
  const samples = (beats) => beats.map(({ sample }) => sample);
  const steps = editor.done.map(({ removed, added, mark }) => ({ removed: samples(removed), added: samples(added), mark }));
  try {
    localStorage.removeItem(DRAFT_KEY); // Or an older draft would stay, if this one has no room.
    if (steps.length) localStorage.setItem(DRAFT_KEY, JSON.stringify(steps));
    editor.hasDraft = true;
  } catch {
    editor.hasDraft = false;
  }
}

function restoreDraft() {
  try {
    for (const { removed, added, mark } of JSON.parse(localStorage.getItem(DRAFT_KEY)) ?? []) {
      apply({ removed: removed.map(beatAt).filter(Boolean), added: added.map((sample) => ({ sample, kind: "edited" })), mark });
    }
    Object.assign(editor, { hasDraft: true, downloaded: editor.done.at(-1) });
  } catch {
    editor.hasDraft = false;
  }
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

// A page cannot know whether its download was allowed, so it never says "saved".
function saveBeats() {
  const unreadable = new Set(editor.stretches.filter(({ kind }) => kind === "unreadable").flatMap((span) => (
    beatsBetween(editor.beats, span.start, span.stop).filter((beat) => holds(span, timeOf(beat))))));
  const beats = editor.beats.filter((beat) => !unreadable.has(beat));
  if (!beats.length) return "There are no beats to save.";
  const rows = [
    ...beats.map((beat) => [timeOf(beat), `${beat.sample},${timeOf(beat).toFixed(6)},beat,,`]),
    ...editor.stretches.map(({ kind, start, stop }) => [start, `,,${kind},${start.toFixed(4)},${stop.toFixed(4)}`]),
  ].sort(([one], [other]) => one - other).map(([, cells]) => `${cells},${data.savedVersion}\n`);
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob(["sample,time_s,kind,start_s,stop_s,corrections_version\n", rows.join("")], { type: "text/csv" }));
  link.download = data.savedName;
  link.click();
  editor.downloaded = editor.done.at(-1);
  return `The browser was asked to download ${data.savedName}: check that it has arrived.`;
}
