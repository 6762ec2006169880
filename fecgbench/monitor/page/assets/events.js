// The list of events, and stepping from one to the next in the traces.
"use strict";

const MAX_EVENT_VIEW_S = 20;
const eventRows = new Map();
const chosenEvents = () => data.events.filter(({ kind }) => ["", kind].includes(document.getElementById("kind").value));

function showEvent(event) {
  const [chosen, row] = [chosenEvents(), eventRows.get(event)];
  eventRows.get(view.event)?.classList.remove("current");
  view.event = event;
  row.classList.add("current");
  const list = row.closest(".scroll");
  list.scrollTop = row.offsetTop - list.clientHeight / 2;
  document.getElementById("event").textContent = `${chosen.indexOf(event) + 1} of ${chosen.length}: ${event.kind} at ${event.clock}, ${event.detail}`;
  // A long event is shown from a little before its start.
  const seen = Math.min(event.stop - event.start, MAX_EVENT_VIEW_S);
  return show(event.start + seen / 2, Math.max(FIRST_VIEW_S, seen + 3));
}

// From the event in view, or else from wherever the reader has moved to. Past the last comes the first.
function stepEvent(direction) {
  const chosen = direction > 0 ? chosenEvents() : chosenEvents().reverse();
  const place = view.event && view.event.start >= view.start && view.event.start <= view.stop ? chosen.indexOf(view.event) : -1;
  const next = place >= 0 ? chosen[place + 1] : chosen.find(({ start }) => direction * (start - viewCentre()) > 0);
  return showEvent(next ?? chosen[0]);
}

async function listEvents() {
  const kinds = document.getElementById("kind");
  for (const kind of new Set(data.events.map((event) => event.kind))) kinds.add(new Option(kind, kind));
  for (const event of data.events) {
    const row = document.getElementById("events").insertRow();
    const whose = data.fetuses.length > 1 ? [fetusName(event.fetus)] : [];
    for (const text of [event.clock, ...whose, event.kind, event.detail]) row.insertCell().textContent = text;
    row.addEventListener("click", () => showEvent(event).then(() => document.getElementById("traces").scrollIntoView({ block: "nearest" })));
    eventRows.set(event, row);
  }
  kinds.addEventListener("change", () => {
    const chosen = new Set(chosenEvents());
    for (const [event, row] of eventRows) row.hidden = !chosen.has(event);
    stepEvent(1);
  });
  document.getElementById("previous").addEventListener("click", () => stepEvent(-1));
  document.getElementById("next").addEventListener("click", () => stepEvent(1));
  const first = data.events.find(({ kind }) => !kind.startsWith("doubtful"));
  if (data.startAtEvent && first) await showEvent(first);
}
