// Lays the CTG paper out: on a screen it scrolls under an overview, and in print it is cut into strips.
"use strict";

const OVERVIEW_HEIGHT = 72;
const PRINTED_STRIP_CM = 18;
const CTG_S = 600; // From here on a trace is read as a CTG, at the usual speed.
const scroller = byId("ctg");
let isSpeedChosen = false;

const paperSpeed = () => (Number(byId("speed").value) * CM) / 60; // Pixels a second.
const paperStart = () => scroller.scrollLeft / paperSpeed();
const paperSeconds = () => (widthOf(scroller) - PAPER_MARGIN.left - 1) / paperSpeed();
const overviewX = () => linear(0, data.duration, PAPER_MARGIN.left, widthOf(scroller) - 1);

// Only the paper in view is drawn. It stays in place, over an empty roll that is as long as the recording.
function drawPaper() {
  const [start, x] = [paperStart(), overviewX()];
  byId("paper").innerHTML = paperStrip(start, widthOf(scroller), paperSpeed(), { everyBeat: byId("every-beat").checked, frame: view });
  Object.assign(byId("overview-frame").style, { left: `${x(start)}px`, width: `${x(paperSeconds()) - x(0)}px` });
}

function drawOverview() {
  const [x, y] = [overviewX(), linear(...paperBpm, OVERVIEW_HEIGHT, 0)];
  const [left, right] = [x(0), x(data.duration)];
  const rateLine = (style, series) => path(`rate thin ${style}`, curve(series, 0, data.duration, x, y));
  byId("overview-chart").innerHTML = svg(widthOf(scroller), OVERVIEW_HEIGHT + 18, [
    box("usual-rates", left, y(USUAL_BPM[1]), right, y(USUAL_BPM[0])), box("ctg-grid", left, 0.5, right, OVERVIEW_HEIGHT),
    USUAL_BPM.map((bpm) => text("label end", left - 4, y(bpm) + 4, bpm)),
    shading(foundStretches, 0, data.duration, x, 0, OVERVIEW_HEIGHT), timeLabels(0, data.duration, x, OVERVIEW_HEIGHT + 14),
    clipped(left, 0, right, OVERVIEW_HEIGHT, data.fetuses.length ? data.fetuses.map(({ rate }, place) => rateLine(FETAL_CLASSES[place], rate)) : rateLine("maternal", data.maternalRate)),
    data.fetuses.flatMap(({ excursions }) => excursions).map(({ kind, start, stop }) => (
      path(`excursion-bar ${kind}`, across(isRise(kind) ? 3 : OVERVIEW_HEIGHT - 3, x(start), Math.max(x(stop), x(start) + 1))))),
  ]);
}

function centrePaper(seconds) {
  scroller.scrollLeft = (seconds - paperSeconds() / 2) * paperSpeed();
  drawPaper();
}

// Marks the view of the leads on the paper, and scrolls there if it is out of sight.
function frameOnPaper() {
  if (overlaps(view, paperStart(), paperStart() + paperSeconds())) drawPaper();
  else centrePaper(viewCentre());
}

// Until the reader chooses a speed, a short recording is spread over the width.
function fitSpeed(widthPx) {
  if (isSpeedChosen || data.duration >= CTG_S) return;
  const fitting = [...byId("speed").options].filter(({ value }) => (value * CM * data.duration) / 60 <= widthPx);
  byId("speed").value = fitting.at(-1)?.value ?? 1;
}

const nameScale = () => (byId("scale").textContent = `${byId("speed").value} cm a minute, ${BPM_PER_CM} bpm a cm`);

function layOutPaper() {
  fitSpeed(widthOf(scroller) - PAPER_MARGIN.left - 1);
  byId("roll").style.width = `${Math.max(PAPER_MARGIN.left + 1 + data.duration * paperSpeed(), widthOf(scroller))}px`;
  byId("overview").hidden = data.duration <= paperSeconds();
  nameScale();
  if (!byId("overview").hidden) drawOverview();
  drawPaper();
}

function printPaper() {
  fitSpeed(PRINTED_STRIP_CM * CM);
  nameScale();
  const [width, options] = [PAPER_MARGIN.left + PRINTED_STRIP_CM * CM + 1, { everyBeat: byId("every-beat").checked }];
  const starts = multiples((PRINTED_STRIP_CM * CM) / paperSpeed(), 0, data.duration - 1);
  byId("strips").innerHTML = starts.map((start) => paperStrip(start, width, paperSpeed(), options)).join("");
}

function connectPaper() {
  const offset = (event) => event.clientX - scroller.getBoundingClientRect().left - PAPER_MARGIN.left;
  const follow = (event) => event.buttons && centrePaper((offset(event) * data.duration) / (widthOf(scroller) - PAPER_MARGIN.left));
  byId("overview").addEventListener("pointerdown", follow);
  byId("overview").addEventListener("pointermove", follow);
  byId("paper").addEventListener("click", (event) => visit(paperStart() + offset(event) / paperSpeed()));
  for (const row of document.querySelectorAll("[data-focus]")) row.addEventListener("click", () => visit(Number(row.dataset.focus)));
  scroller.addEventListener("scroll", drawPaper);
  byId("every-beat").addEventListener("change", drawPaper);
  byId("speed").addEventListener("change", () => {
    isSpeedChosen = true;
    layOutPaper();
    frameOnPaper();
  });
}
