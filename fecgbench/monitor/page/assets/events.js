// The list of events, and stepping from one to the next in the leads.
"use strict";

const eventRows = new Map();
const chosenEvents = () => data.events.filter(({ kind }) => ["", kind].includes(byId("kind").value));

// A span that is wider than the view is shown from a little before its start.
const showSpan = ({ start, stop }) => show(Math.min((start + stop) / 2, start + 0.35 * viewWidth()), heldNear(start));

// The span after the one in view, or else after wherever the reader has moved to. Past the last comes the first.
// The first step goes to an end of the list, so that none is passed over.
function nextSpan(spans, current, direction) {
  const ordered = direction > 0 ? spans : [...spans].reverse();
  if (!current) return ordered[0];
  const place = current && overlaps(current, view.start, view.stop) ? ordered.indexOf(current) : -1;
  const isAhead = ({ start }) => (direction > 0 ? start >= view.start : start < view.start);
  return (place >= 0 ? ordered[place + 1] : ordered.find(isAhead)) ?? ordered[0];
}

function showEvent(event) {
  const [chosen, row] = [chosenEvents(), eventRows.get(event)];
  eventRows.get(view.event)?.classList.remove("current");
  view.event = event;
  row.classList.add("current");
  const list = row.closest(".scroll");
  list.scrollTop = row.offsetTop - list.clientHeight / 2;
  byId("event").textContent = `${chosen.indexOf(event) + 1} of ${chosen.length}: ${event.kind} at ${event.clock}, ${event.detail}`;
  showSpan(event);
}

const stepEvent = (direction) => showEvent(nextSpan(chosenEvents(), view.event, direction));

function listEvents() {
  for (const kind of new Set(data.events.map((event) => event.kind))) byId("kind").add(new Option(kind, kind));
  for (const event of data.events) {
    const row = byId("events").insertRow();
    const whose = data.fetuses.length > 1 ? [fetusName(event.fetus)] : [];
    for (const words of [event.clock, ...whose, event.kind, event.detail]) row.insertCell().textContent = words;
    row.addEventListener("click", () => {
      showEvent(event);
      revealEcg();
    });
    eventRows.set(event, row);
  }
  byId("kind").addEventListener("change", () => {
    const chosen = new Set(chosenEvents());
    for (const [event, row] of eventRows) row.hidden = !chosen.has(event);
    stepEvent(1);
  });
  byId("previous").addEventListener("click", () => stepEvent(-1));
  byId("next").addEventListener("click", () => stepEvent(1));
  if (data.grade === "rhythm") showEvent(data.events[0]);
}
