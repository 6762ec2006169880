"use strict";
const byId = (id) => document.getElementById(id);
const colour = (name) => getComputedStyle(document.body).getPropertyValue(`--${name}`);
const { groups, leads, causes } = JSON.parse(byId("data").textContent);
const CASE_HEADER = ["Record", "Leads", "F1 (%)", "Missed", "False", "Fetus reported", "Main causes"];
const SYMBOLS = { correct: "●", missed: "▼", false: "✕", maternal: "◆" };
const SYMBOL_ROWS_PX = { correct: 13, missed: 13, false: 28, maternal: 43 };
const MARKS_PX = 49, LEAD_PX = 130, AXIS_PX = 20, TICKS_PX = 30, RATES_PX = 170;
const LOWEST_BPM = 30, HIGHEST_BPM = 240;
let excerpt = null;
let leftS = 0;
let focusS = 0; // The moment that the reader last went to. Zooming keeps it in view.

// Rows for which `choose` gives a function can be chosen, and the first of them is at once.
function fillTable(table, header, items, choose) {
  const addRow = (tag, cells) => {
    const row = table.insertRow();
    for (const text of cells) row.appendChild(document.createElement(tag)).textContent = text;
    return row;
  };
  table.replaceChildren();
  addRow("th", header);
  for (const item of items) {
    const row = addRow("td", item.cells), show = choose(item);
    item.bold?.forEach((isBold, place) => row.cells[place].classList.toggle("best", isBold));
    if (!show) continue;
    row.tabIndex = 0;
    row.onclick = () => {
      for (const other of table.rows) other.setAttribute("aria-selected", other === row);
      show();
    };
    row.onkeydown = (event) => event.key === "Enter" && row.click();
  }
  table.querySelector("[tabindex]")?.click();
}

function showGroup(group) {
  byId("setting").textContent = group.title;
  byId("notes").textContent = group.notes.join(" ");
  byId("worst").hidden = byId("viewer").hidden = true;
  byId("boxplots").hidden = !group.boxplots;
  if (group.boxplots) byId("boxplots").src = `data:image/png;base64,${group.boxplots}`;
  const explained = group.methods.filter((one) => one.causes.length);
  const counts = explained.map((one) => ({ cells: [one.cells[0], ...one.causes] }));
  byId("why").hidden = !counts.length;
  fillTable(byId("causes"), ["", "Mistakes", ...causes], counts, () => null);
  fillTable(byId("methods"), group.header, group.methods, (one) => one.cases.length && (() => showMethod(one)));
}

function showMethod(method) {
  byId("worst").hidden = false;
  byId("worst-title").textContent = `Worst records of ${method.cells[0]}`;
  byId("findings").textContent = method.findings.join(" ");
  fillTable(byId("cases"), CASE_HEADER, method.cases, (one) => () => showCase(method, one));
}

function showCase(method, one) {
  const [record, channels] = one.cells;
  const absent = `The page has no room for this signal. To see it, run again with ${one.alone}`;
  excerpt = one.excerpt;
  byId("remark").textContent = [one.remark, excerpt || !one.can_be_shown ? "" : absent].join(" ");
  byId("viewer").hidden = !excerpt;
  if (!excerpt) return;
  const part = excerpt.stop - excerpt.start < excerpt.length;
  byId("case-title").textContent = `${method.cells[0]} on ${record}, leads ${channels}`;
  byId("extent").textContent =
    `The heart rates span ${part ? "the minute with the most mistakes" : "the whole record"}; click or drag on them to move. ` +
    "Each lead is scaled to its own height, without its baseline." +
    (excerpt.own === null ? " The method gave no residual or waveform to draw." : "");
  centreOn(mistakes()[0] ?? excerpt.start);
}

const spanS = () => Math.min(Number(byId("span").value), excerpt.stop - excerpt.start);
const mistakes = () => [...excerpt.missed, ...excerpt.false].sort((a, b) => a - b);

function centreOn(timeS) {
  focusS = timeS;
  leftS = Math.max(excerpt.start, Math.min(timeS - spanS() / 2, excerpt.stop - spanS()));
  const times = mistakes();
  byId("previous").disabled = !times.some((time) => time < leftS);
  byId("next").disabled = !times.some((time) => time > leftS + spanS());
  drawTraces();
  drawStrip();
}

// A cleared canvas with its time axis and unscored stretches, and the function that places a time on it.
function prepared(canvas, height, fromS, toS, tickS) {
  const width = canvas.clientWidth, pen = canvas.getContext("2d");
  canvas.style.height = `${height + AXIS_PX}px`;
  canvas.width = width * devicePixelRatio;
  canvas.height = (height + AXIS_PX) * devicePixelRatio;
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.font = "13px system-ui, sans-serif";
  const x = (timeS) => ((timeS - fromS) / (toS - fromS)) * width;
  pen.fillStyle = colour("unscored");
  for (const [start, stop] of excerpt.unscored) pen.fillRect(x(start), 0, x(stop) - x(start), height);
  pen.fillStyle = colour("quiet");
  for (let time = Math.ceil(fromS / tickS) * tickS; time < toS; time += tickS) {
    pen.fillRect(x(time), height, 1, 14);
    pen.fillText(`${time} s`, x(time) + 4, height + 14);
  }
  return [pen, x];
}

function drawTraces() {
  const shown = [excerpt.own, ...excerpt.leads].filter((place) => place !== null);
  const height = MARKS_PX + LEAD_PX * shown.length;
  const [pen, x] = prepared(byId("traces"), height, leftS, leftS + spanS(), 1);
  pen.textAlign = "center";
  for (const [kind, symbol] of Object.entries(SYMBOLS)) {
    pen.fillStyle = colour(kind);
    for (const time of excerpt[kind]) {
      pen.globalAlpha = 1;
      pen.fillText(symbol, x(time), SYMBOL_ROWS_PX[kind]);
      pen.globalAlpha = kind === "correct" || kind === "maternal" ? 0.15 : 0.35;
      pen.fillRect(x(time) - 1.5, MARKS_PX, 3, height - MARKS_PX);
    }
  }
  pen.globalAlpha = 1;
  pen.textAlign = "left";
  shown.forEach((place, row) => drawLead(pen, x, leads[place], MARKS_PX + LEAD_PX * row));
}

function drawLead(pen, x, lead, top) {
  lead.view ??= new DataView(Uint8Array.from(atob(lead.samples), (char) => char.charCodeAt(0)).buffer);
  const first = Math.max(0, Math.floor((leftS - lead.start) * lead.fs));
  const stop = Math.min(lead.view.byteLength / 2, first + spanS() * lead.fs + 2);
  const scale = (0.35 * LEAD_PX * byId("gain").value) / lead.tall;
  let broken = true;
  pen.beginPath();
  for (let index = first; index < stop; index++) {
    const level = lead.view.getInt16(2 * index, true);
    const y = top + Math.max(0, Math.min(LEAD_PX, LEAD_PX / 2 - level * scale));
    if (level !== lead.missing) pen[broken ? "moveTo" : "lineTo"](x(lead.start + index / lead.fs), y);
    broken = level === lead.missing;
  }
  pen.strokeStyle = pen.fillStyle = "#333";
  pen.stroke();
  pen.fillText(lead.name, 4, top + 12);
}

function drawStrip() {
  const height = TICKS_PX + RATES_PX;
  const [pen, x] = prepared(byId("strip"), height, excerpt.start, excerpt.stop, 10);
  ["correct", "missed", "false"].forEach((kind, row) => {
    pen.fillStyle = colour(kind);
    for (const time of excerpt[kind]) pen.fillRect(x(time) - 1, 2 + 9 * row, 2, 8);
  });
  drawRates(pen, x, height);
  pen.strokeStyle = "#333";
  pen.lineWidth = 1;
  pen.strokeRect(x(leftS) + 0.5, 0.5, x(leftS + spanS()) - x(leftS) - 1, height);
}

// The time and rate of each interval between beats, except across a stretch that is not scored.
function rates(...series) {
  const times = series.flat().sort((a, b) => a - b);
  const isScored = (from, to) => !excerpt.unscored.some(([start, stop]) => from < stop && start < to);
  return times.slice(1).flatMap((time, index) => (isScored(times[index], time) ? [[time, 60 / (time - times[index])]] : []));
}

function drawRates(pen, x, bottom) {
  const within = (bpm) => Math.max(LOWEST_BPM, Math.min(HIGHEST_BPM, bpm));
  const y = (bpm) => bottom - 2 - ((within(bpm) - LOWEST_BPM) / (HIGHEST_BPM - LOWEST_BPM)) * (RATES_PX - 8);
  for (let bpm = 50; bpm < HIGHEST_BPM; bpm += 50) {
    pen.fillStyle = colour("rule");
    pen.fillRect(0, y(bpm), x(excerpt.stop), 1);
    pen.fillStyle = colour("quiet");
    pen.fillText(bpm, 4, y(bpm) - 2);
  }
  pen.lineWidth = 1.5;
  for (const [kind, points] of [["maternal", rates(excerpt.maternal)], ["missed", rates(excerpt.found, excerpt.missed)]]) {
    pen.strokeStyle = colour(kind);
    pen.beginPath();
    for (const [time, bpm] of points) pen.lineTo(x(time), y(bpm));
    pen.stroke();
  }
  pen.fillStyle = colour("false");
  for (const [time, bpm] of rates(excerpt.correct, excerpt.false)) {
    pen.beginPath();
    pen.arc(x(time), y(bpm), 2, 0, 2 * Math.PI);
    pen.fill();
  }
}

const redraw = () => excerpt && centreOn(focusS);
byId("strip").onpointerdown = byId("strip").onpointermove = (event) => {
  const share = event.offsetX / event.target.clientWidth;
  if (event.buttons) centreOn(excerpt.start + share * (excerpt.stop - excerpt.start));
};
byId("next").onclick = () => centreOn(mistakes().find((time) => time > leftS + spanS()));
byId("previous").onclick = () => centreOn(mistakes().findLast((time) => time < leftS));
byId("span").onchange = byId("gain").onchange = window.onresize = redraw;
byId("groups").append(...groups.map((group) => new Option(group.name.replaceAll(",", ", "))));
byId("groups").hidden = groups.length < 2;
byId("groups").onchange = (event) => showGroup(groups[event.target.selectedIndex]);
showGroup(groups[0]);
