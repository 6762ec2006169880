// Which seconds of the leads are in view, and the ways to move there.
"use strict";

const ECG_SPEEDS = [6.25, 12.5, 25, 50, 100, 200, 400]; // In mm a second.
const TOP_TRACE_CM = 4;
const view = { start: 0, stop: 0, mmPerS: 50, event: null };

const viewCentre = () => (view.start + view.stop) / 2;
const viewWidth = () => view.stop - view.start;
const ecgSpeed = () => (view.mmPerS * CM) / 10; // Pixels a second.

// A long recording is held in excerpts. This is the one nearest to a time.
function heldNear(seconds) {
  const distance = ({ start, stop }) => Math.max(start - seconds, seconds - stop);
  return data.withoutMother.reduce((best, next) => (distance(next) < distance(best) ? next : best));
}

// Centre the view on a time, as nearly as the excerpts allow.
function show(centre, held = heldNear(centre)) {
  const width = widthOf(byId("ecg")) / ecgSpeed();
  const start = Math.max(Math.min(centre - width / 2, held.stop - width), held.start);
  Object.assign(view, { start, stop: start + width, held });
  if (!printing) forgetUnseenCursor();
  drawEcg();
  if (!printing) frameOnPaper();
}

// The part of the window that the leads can be seen in: the editor's buttons stay above them.
const roomForEcg = () => [byId("editor").offsetHeight, innerHeight];

function isEcgInSight() {
  const [{ top, bottom }, [first, last]] = [byId("ecg").getBoundingClientRect(), roomForEcg()];
  return Math.min(bottom, last) - Math.max(top, first) >= Math.min(TOP_TRACE_CM * CM, (last - first) / 2);
}

// Scrolls the page by as little as shows the leads from their top.
function revealEcg() {
  const [{ top, height }, [first, last]] = [byId("ecg").getBoundingClientRect(), roomForEcg()];
  const wanted = Math.min(editor.on ? height : 2 * TOP_TRACE_CM * CM, last - first);
  scrollBy(0, top < first ? top - first : Math.max(top + wanted - last, 0));
}

function visit(seconds) {
  show(seconds);
  revealEcg();
}

// A page on, with a little overlap, or else to the next excerpt.
function turnPage(direction) {
  const room = direction > 0 ? view.held.stop - view.stop : view.start - view.held.start;
  const next = data.withoutMother[data.withoutMother.indexOf(view.held) + direction];
  if (room < view.held.step && next) show(direction > 0 ? next.start : next.stop, next);
  else show(viewCentre() + 0.9 * direction * viewWidth(), view.held);
}

function zoom(direction) {
  view.mmPerS = ECG_SPEEDS[ECG_SPEEDS.indexOf(view.mmPerS) + direction] ?? view.mmPerS;
  show(viewCentre(), view.held);
}

const timeUnder = (pointer) => view.start + (pointer.clientX - byId("ecg").getBoundingClientRect().left) / ecgSpeed();

// Follows a pointer that went down on the leads: `drag` as it moves, and at its release `drop`, or `tap` if it stayed.
function followPointer(down, { drag, drop, tap }) {
  const [ecg, following] = [byId("ecg"), new AbortController()];
  const on = (type, listener) => ecg.addEventListener(type, (event) => event.pointerId === down.pointerId && listener(event), { signal: following.signal });
  let moved = false;
  ecg.setPointerCapture(down.pointerId);
  on("pointermove", (event) => {
    moved ||= Math.hypot(event.clientX - down.clientX, event.clientY - down.clientY) > 5;
    if (moved) drag(event);
  });
  on("pointerup", (event) => (moved ? drop : tap)?.(event));
  on("lostpointercapture", () => {
    following.abort();
    drawEcg();
  });
}

function panFrom(down) {
  const centre = viewCentre();
  return (event) => show(centre - (event.clientX - down.clientX) / ecgSpeed(), view.held);
}

function connectView() {
  const actions = { earlier: () => turnPage(-1), later: () => turnPage(1), closer: () => zoom(1), wider: () => zoom(-1) };
  for (const [id, action] of Object.entries(actions)) byId(id).addEventListener("click", action);
  byId("gain").addEventListener("input", drawEcg);
  byId("ecg").addEventListener("pointerdown", (down) => down.button === 0 && followPointer(down, editGesture(down) ?? { drag: panFrom(down) }));
  byId("ecg").addEventListener("keydown", (event) => {
    const direction = { PageUp: -1, PageDown: 1, ...(editor.on ? {} : { ArrowLeft: -1, ArrowRight: 1 }) }[event.key];
    if (!direction || event.altKey) return;
    event.preventDefault();
    turnPage(direction);
  });
}
