// The buttons, keys and gestures that correct beats.
"use strict";

const NUDGE_S = 0.002;
const GRAB_PX = { mouse: 9, pen: 9, touch: 16 };

let lastDoubt = null;

const seenSpan = () => ({ start: view.start, stop: Math.min(view.stop, view.held.stop) });
const isSeen = (sample) => sample !== null && isHeld(sample) && sample / data.fs >= view.start && sample / data.fs <= view.stop;
const middleSample = ({ start, stop }) => Math.round(((start + stop) / 2) * data.fs);
const doubts = () => editor.stretches.filter(({ kind }) => kind === "doubtful");

// A choice ends when it leaves the view, and no other beat is chosen in its place. So nothing is edited unseen.
function forgetUnseenCursor() {
  if (editor.cursor === null || isSeen(editor.cursor)) return;
  editor.cursor = null;
  showEditState();
}

function moveCursor(wanted) {
  const sample = clamp(wanted, 0, Math.round(data.duration * data.fs) - 1);
  if (!isSeen(sample)) show(sample / data.fs);
  editor.cursor = isSeen(sample) ? sample : null;
}

// Without a choice, the step is to the first or last beat in view.
function stepBeat(direction) {
  const from = editor.cursor === null ? (direction > 0 ? view.start : seenSpan().stop) : (editor.cursor + direction / 2) / data.fs;
  let place = placeOf(editor.beats, from) - (direction < 0);
  while (editor.beats[place] && !isReadable(editor.beats[place])) place += direction;
  const beat = editor.beats[place];
  if (beat && isHeld(beat.sample)) moveCursor(beat.sample);
  else turnPage(direction);
}

const stepSquare = (direction) => moveCursor(editor.cursor === null ? middleSample(seenSpan()) : editor.cursor + direction * Math.round(SQUARE_S * data.fs));

// Goes on from the last doubtful stretch that was visited. The first step is to an end of the list.
function stepDoubt(direction) {
  const held = doubts().flatMap((span) => {
    const series = data.withoutMother.find((one) => overlaps(one, span.start, span.stop));
    return series ? [{ start: Math.max(span.start, series.start), stop: Math.min(span.stop, series.stop) }] : [];
  });
  if (!held.length) return `No doubtful stretch is left${doubts().length ? " in the excerpts that this page holds" : ""}.`;
  const ordered = direction > 0 ? held : [...held].reverse();
  const doubt = ordered.find(({ start }) => lastDoubt && direction * (start - lastDoubt.start) > 0) ?? ordered[0];
  lastDoubt = doubt;
  showSpan(doubt);
  const part = seenPart(doubt);
  const inside = beatsBetween(editor.beats, part.start, part.stop).filter((beat) => holds(part, timeOf(beat)));
  moveCursor((inside.find(({ kind }) => kind === "doubtful") ?? { sample: middleSample(part) }).sample);
  return `Doubtful stretch ${held.indexOf(doubt) + 1} of ${held.length}, at ${clock(doubt.start, 1)}.`;
}

const seenPart = ({ start, stop }) => ({ start: Math.max(start, seenSpan().start), stop: Math.min(stop, seenSpan().stop) });

// Marks the part of a span that is in view.
function markSeen(span, kind) {
  const part = seenPart(span);
  newStep({ mark: { ...part, kind } });
  const rest = part.start > span.start || part.stop < span.stop ? " What is out of view stays as it was." : "";
  return `From ${clock(part.start, 1)} to ${clock(part.stop, 1)} is ${kind === "sure" ? "accepted" : kind}.${rest}`;
}

function accept() {
  const stretch = editor.cursor !== null && stretchAt(editor.cursor / data.fs);
  return stretch ? markSeen(stretch, "sure") : "Choose a doubtful or unreadable stretch first.";
}

// The stretch at the cursor, or else the time between the beats to either side of it.
function markUnreadable() {
  if (editor.cursor === null) return "Choose a beat or a doubtful stretch first.";
  const seconds = editor.cursor / data.fs;
  const stretch = stretchAt(seconds);
  if (stretch) return stretch.kind === "unreadable" ? "That stretch is unreadable already." : markSeen(stretch, "unreadable");
  const [before, after] = [editor.beats[placeOf(editor.beats, seconds) - 1], editor.beats[placeOf(editor.beats, (editor.cursor + 0.5) / data.fs)]];
  const margin = (beat) => Math.min(MIN_RR_S, Math.abs(timeOf(beat) - seconds) / 2);
  return markSeen({ start: before ? timeOf(before) + margin(before) : 0, stop: after ? timeOf(after) - margin(after) : data.duration }, "unreadable");
}

function nudge(direction) {
  const beat = beatAtCursor();
  return beat ? edit([beat], beat.sample + direction * Math.max(Math.round(NUDGE_S * data.fs), 1)) : NONE_CHOSEN;
}

function retraceInView(again) {
  const step = retrace(again);
  if (!step) return `There is nothing to ${again ? "redo" : "undo"}.`;
  keepDraft();
  const beats = again ? [...step.added, ...step.removed] : [...step.removed, ...step.added];
  const isMany = step.mark || step.removed.length > 1;
  const sample = isMany ? middleSample(step.mark ?? { start: timeOf(beats[0]), stop: timeOf(beats.at(-1)) }) : beats[0].sample;
  if (isMany) show(sample / data.fs);
  moveCursor(sample);
}

function discardDraft() {
  while (editor.done.length) retrace(false);
  keepDraft();
  byId("restored").hidden = true;
  return "The draft is discarded. Redo brings its edits back.";
}

// Each command's name is its button's id, if it has one. A command may return a message.
// One that `edits` is not run while the leads are scrolled out of sight.
const COMMANDS = {
  "doubt-before": { keys: ["p"], run: () => stepDoubt(-1) },
  "doubt-after": { keys: ["n"], run: () => stepDoubt(1) },
  "beat-before": { keys: ["arrowleft"], run: () => stepBeat(-1) },
  "beat-after": { keys: ["arrowright"], run: () => stepBeat(1) },
  "square-before": { keys: ["shift+arrowleft"], run: () => stepSquare(-1) },
  "square-after": { keys: ["shift+arrowright"], run: () => stepSquare(1) },
  accept: { keys: ["k"], edits: true, run: accept },
  unreadable: { keys: ["u"], edits: true, run: markUnreadable },
  "unreadable-all": { keys: ["shift+u"], edits: true, run: () => markSeen(seenSpan(), "unreadable") },
  add: { keys: ["a", "insert"], edits: true, run: () => (editor.cursor === null ? "Choose a place first." : edit([], snapped(editor.cursor / data.fs))) },
  remove: { keys: ["delete", "backspace"], edits: true, run: () => edit([beatAtCursor()].filter(Boolean)) },
  "remove-all": { keys: [], edits: true, run: () => edit(readableBetween(view.start, seenSpan().stop)) },
  "nudge-before": { keys: [","], edits: true, run: () => nudge(-1) },
  "nudge-after": { keys: ["."], edits: true, run: () => nudge(1) },
  undo: { keys: ["ctrl+z"], run: () => retraceInView(false) },
  redo: { keys: ["ctrl+shift+z", "ctrl+y"], run: () => retraceInView(true) },
  save: { keys: ["ctrl+s"], run: saveBeats },
};

function showEditState(message) {
  const count = editor.done.length;
  const chosen = editor.cursor === null ? NONE_CHOSEN : `${beatAtCursor() ? "Beat" : "No beat"} at ${clock(editor.cursor / data.fs, 3)}.`;
  const draft = editor.hasDraft ? ", kept as a draft in this browser" : ", and no draft can be kept here";
  const left = doubts().length ? ` ${counted(doubts().length, "doubtful stretch", "doubtful stretches")} left.` : "";
  byId("edit-status").textContent = `${message ?? chosen} ${counted(count, "edit")}${count ? draft : ""}.${left}`;
  byId("undo").disabled = !count;
  byId("redo").disabled = !editor.undone.length;
  byId("edited").hidden = !count;
}

// Runs a command or ends a gesture, and shows the outcome.
function perform(action) {
  showEditState(action());
  drawEcg();
}

function obey({ run, edits }) {
  const wasInSight = isEcgInSight();
  perform(edits && !wasInSight ? () => "The leads were out of sight, so nothing was changed." : run);
  if (!wasInSight) revealEcg();
}

// What a pointer does from where it went down, or nothing while beats are not being corrected.
function editGesture(down) {
  if (!editor.on) return null;
  const seconds = timeUnder(down);
  const reach = Math.min((GRAB_PX[down.pointerType] ?? GRAB_PX.mouse) / ecgSpeed(), MIN_RR_S);
  const [beat] = readableBetween(seconds - reach, seconds + reach).filter(({ sample }) => isSeen(sample));
  if (!beat && stretchAt(seconds)?.kind === "unreadable") return { drag: panFrom(down), tap: () => perform(() => moveCursor(Math.round(seconds * data.fs))) };
  if (!beat) return { drag: panFrom(down), tap: () => perform(() => edit([], snapped(seconds))) };
  const tap = () => perform(() => moveCursor(beat.sample));
  // A finger moves only the chosen beat, so that a swipe along the leads changes nothing.
  if (down.pointerType === "touch" && beat.sample !== editor.cursor) return { drag: panFrom(down), tap };
  const timeInView = (event) => clamp(timeUnder(event), view.start, view.stop);
  const drag = (event) => {
    editor.dragged = changed(editor.beats, [beat], [{ sample: Math.round(timeInView(event) * data.fs), kind: "edited" }]);
    drawEcg();
  };
  byId("ecg").addEventListener("lostpointercapture", () => (editor.dragged = null), { once: true });
  return { tap, drag, drop: (event) => perform(() => edit([beat], snapped(timeInView(event)))) };
}

function connectEditing() {
  restoreDraft();
  if (editor.done.length) {
    byId("restored").hidden = false;
    byId("restored-count").textContent = counted(editor.done.length, "edit");
    perform(() => undefined);
  }
  byId("discard").addEventListener("click", () => perform(discardDraft));
  for (const [id, command] of Object.entries(COMMANDS)) byId(id)?.addEventListener("click", () => obey(command));
  byId("correct").addEventListener("click", () => {
    editor.on = !editor.on;
    byId("correct").setAttribute("aria-pressed", editor.on);
    byId("leads").classList.toggle("editing", editor.on);
    perform(() => undefined);
    if (!editor.on) return;
    byId("ecg").focus({ preventScroll: true });
    revealEcg();
  });
  addEventListener("keydown", (event) => {
    const name = `${event.ctrlKey || event.metaKey ? "ctrl+" : ""}${event.shiftKey ? "shift+" : ""}${event.key.toLowerCase()}`;
    const command = Object.values(COMMANDS).find(({ keys }) => keys.includes(name));
    const isForControl = event.target.matches("input, select") && event.key.startsWith("Arrow");
    if (!editor.on || !command || event.altKey || isForControl) return;
    event.preventDefault();
    obey(command);
    byId("ecg").focus({ preventScroll: true });
  });
  // Without a draft, even edits that were offered for download may exist nowhere else.
  const mayLoseEdits = () => editor.done.length > 0 && (!editor.hasDraft || editor.done.at(-1) !== editor.downloaded);
  addEventListener("beforeunload", (event) => mayLoseEdits() && event.preventDefault());
}
