"use strict";
const byId = (id) => document.getElementById(id);
const colour = (name) => getComputedStyle(document.body).getPropertyValue(`--${name}`);
const { groups, leads } = JSON.parse(byId("data").textContent);
const CASE_HEADER = ["Record", "Channels", "F1 (%)", "Missed", "False", "Fetus reported"];
const SYMBOLS = { correct: "●", missed: "▼", false: "✕" };
const MARKS_PX = 34, LEAD_PX = 130, AXIS_PX = 20;
let excerpt = null;
let leftS = 0;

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
  fillTable(byId("methods"), group.header, group.methods, (one) => one.cases.length && (() => showMethod(one)));
}

function showMethod(method) {
  byId("worst").hidden = false;
  byId("worst-title").textContent = `Worst records of ${method.cells[0]}`;
  fillTable(byId("cases"), CASE_HEADER, method.cases, (one) => () => showCase(method, one));
}

function showCase(method, one) {
  const [record, channels] = one.cells;
  const absent = `The page has no room for this signal. To see it, run again with records=[${record}].`;
  excerpt = one.excerpt;
  byId("remark").textContent = one.remark || (excerpt ? "" : absent);
  byId("viewer").hidden = !excerpt;
  if (!excerpt) return;
  const part = excerpt.stop - excerpt.start < excerpt.length;
  byId("case-title").textContent = `${method.cells[0]} on ${record}, channels ${channels}`;
  byId("extent").textContent =
    `The strip spans ${part ? "the minute with the most mistakes" : "the whole record"}; click or drag on it to move. ` +
    "Each lead is scaled to its own height, without its baseline.";
  centreOn(mistakes()[0] ?? excerpt.start);
}

const spanS = () => Math.min(Number(byId("span").value), excerpt.stop - excerpt.start);
const mistakes = () => [...excerpt.missed, ...excerpt.false].sort((a, b) => a - b);

function centreOn(timeS) {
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
  const height = MARKS_PX + LEAD_PX * excerpt.leads.length;
  const [pen, x] = prepared(byId("traces"), height, leftS, leftS + spanS(), 1);
  pen.textAlign = "center";
  for (const [kind, symbol] of Object.entries(SYMBOLS)) {
    pen.fillStyle = colour(kind);
    for (const time of excerpt[kind]) {
      pen.globalAlpha = 1;
      pen.fillText(symbol, x(time), kind === "false" ? 28 : 13);
      pen.globalAlpha = kind === "correct" ? 0.15 : 0.35;
      pen.fillRect(x(time) - 1.5, MARKS_PX, 3, height - MARKS_PX);
    }
  }
  pen.globalAlpha = 1;
  pen.textAlign = "left";
  excerpt.leads.forEach((place, row) => drawLead(pen, x, leads[place], MARKS_PX + LEAD_PX * row));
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
  const height = 30;
  const [pen, x] = prepared(byId("strip"), height, excerpt.start, excerpt.stop, 10);
  Object.keys(SYMBOLS).forEach((kind, row) => {
    pen.fillStyle = colour(kind);
    for (const time of excerpt[kind]) pen.fillRect(x(time) - 1, 2 + 9 * row, 2, 8);
  });
  pen.strokeRect(x(leftS) + 0.5, 0.5, x(leftS + spanS()) - x(leftS) - 1, height);
}

const redraw = () => excerpt && centreOn(leftS + spanS() / 2);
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
