// The buttons, keys and gestures that correct beats.
"use strict";

const NUDGE_S = 0.002;
const GRAB_PX = { mouse: 9, pen: 9, touch: 16 };

// The doubtful stretches that can be seen, each from where the page first holds it.
const doubtsHeld = data.doubtful.flatMap((span) => {
  const held = data.withoutMother.find((series) => overlaps(series, span.start, span.stop));
  return held ? [{ start: Math.max(span.start, held.start), stop: Math.min(span.stop, held.stop) }] : [];
});
let currentDoubt = null;

function moveCursor(sample) {
  editor.cursor = clamp(sample, 0, Math.round(data.duration * data.fs) - 1);
  const seconds = editor.cursor / data.fs;
  if (seconds < view.start || seconds > view.stop) show(seconds);
  if (!isHeld(editor.cursor)) cursorIntoView();
}

function cursorIntoView() {
  const [start, stop] = [view.start, Math.min(view.stop, view.held.stop)];
  if (editor.cursor / data.fs >= start && editor.cursor / data.fs < stop) return;
  const seen = beatsBetween(editor.beats, start, stop);
  editor.cursor = seen[Math.floor(seen.length / 2)]?.sample ?? Math.round(((start + stop) / 2) * data.fs);
}

function stepBeat(direction) {
  const beat = editor.beats[direction > 0 ? placeOf(editor.beats, (editor.cursor + 1) / data.fs) : placeOf(editor.beats, editor.cursor / data.fs) - 1];
  if (beat && isHeld(beat.sample)) moveCursor(beat.sample);
  else turnPage(direction);
}

function stepDoubt(direction) {
  if (!doubtsHeld.length) return "There is no doubtful stretch.";
  currentDoubt = nextSpan(doubtsHeld, currentDoubt, direction);
  showSpan(currentDoubt);
  editor.cursor = Math.round(currentDoubt.start * data.fs);
  return `Doubtful stretch ${doubtsHeld.indexOf(currentDoubt) + 1} of ${doubtsHeld.length}, at ${clock(currentDoubt.start, 1)}.`;
}

function nudge(direction) {
  const beat = beatAtCursor();
  return beat ? edit([beat], beat.sample + direction * Math.max(Math.round(NUDGE_S * data.fs), 1)) : "No beat is chosen.";
}

const retraceInView = (again) => (retrace(again) ? moveCursor(editor.cursor) : `There is nothing to ${again ? "redo" : "undo"}.`);

// Each command's name is its button's id, if it has one. A command may return a message.
const COMMANDS = {
  "doubt-before": { keys: ["p"], run: () => stepDoubt(-1) },
  "doubt-after": { keys: ["n"], run: () => stepDoubt(1) },
  "beat-before": { keys: ["arrowleft"], run: () => stepBeat(-1) },
  "beat-after": { keys: ["arrowright"], run: () => stepBeat(1) },
  "square-before": { keys: ["shift+arrowleft"], run: () => moveCursor(editor.cursor - Math.round(SQUARE_S * data.fs)) },
  "square-after": { keys: ["shift+arrowright"], run: () => moveCursor(editor.cursor + Math.round(SQUARE_S * data.fs)) },
  add: { keys: ["a", "insert"], run: () => edit([], snapped(editor.cursor / data.fs)) },
  remove: { keys: ["delete", "backspace"], run: () => edit([beatAtCursor()].filter(Boolean)) },
  "remove-all": { keys: [], run: () => edit(beatsBetween(editor.beats, view.start, Math.min(view.stop, view.held.stop))) },
  "nudge-before": { keys: [","], run: () => nudge(-1) },
  "nudge-after": { keys: ["."], run: () => nudge(1) },
  undo: { keys: ["ctrl+z"], run: () => retraceInView(false) },
  redo: { keys: ["ctrl+shift+z", "ctrl+y"], run: () => retraceInView(true) },
  save: { keys: ["ctrl+s"], run: saveBeats },
};

// Runs a command or ends a gesture, and shows the outcome. The cursor is in view, so nothing is edited unseen.
function perform(action) {
  cursorIntoView();
  const message = action();
  cursorIntoView();
  const count = editor.done.length;
  const chosen = `${beatAtCursor() ? "Beat" : "No beat"} at ${clock(editor.cursor / data.fs, 3)}.`;
  const state = hasUnsavedEdits() ? ", not saved" : count ? ", saved" : "";
  byId("edit-status").textContent = `${message ?? chosen} ${count} edit${count === 1 ? "" : "s"}${state}.`;
  byId("undo").disabled = !count;
  byId("redo").disabled = !editor.undone.length;
  byId("edited").hidden = !count;
  drawEcg();
}

// What a pointer does from where it went down, or nothing while beats are not being corrected.
function editGesture(down) {
  if (!editor.on) return null;
  const seconds = timeUnder(down);
  const reach = Math.min((GRAB_PX[down.pointerType] ?? GRAB_PX.mouse) / ecgSpeed(), MIN_RR_S);
  const [beat] = beatsBetween(editor.beats, seconds - reach, seconds + reach).filter(({ sample }) => isHeld(sample));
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
  for (const [id, { run }] of Object.entries(COMMANDS)) byId(id)?.addEventListener("click", () => perform(run));
  byId("correct").addEventListener("click", () => {
    editor.on = !editor.on;
    byId("correct").setAttribute("aria-pressed", editor.on);
    byId("leads").classList.toggle("editing", editor.on);
    perform(() => undefined);
    if (editor.on) byId("ecg").focus({ preventScroll: true });
  });
  addEventListener("keydown", (event) => {
    const name = `${event.ctrlKey || event.metaKey ? "ctrl+" : ""}${event.shiftKey ? "shift+" : ""}${event.key.toLowerCase()}`;
    const command = Object.values(COMMANDS).find(({ keys }) => keys.includes(name));
    if (!editor.on || !command || event.altKey || event.target.matches("input, select")) return;
    event.preventDefault();
    perform(command.run);
    byId("ecg").focus();
  });
  addEventListener("beforeunload", (event) => hasUnsavedEdits() && event.preventDefault());
}
