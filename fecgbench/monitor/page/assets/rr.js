// Each RR interval against the next.
"use strict";

const RR_SIZE = 250;

function drawRR({ pairs }, place) {
  const [least, most] = pairs.length ? extent(pairs.flat()) : [325, 575];
  const [low, high, left, right, top, bottom] = [least - 25, most + 25, 46, RR_SIZE - 12, 2, RR_SIZE - 56];
  const [x, y] = [linear(low, high, left, right), linear(low, high, bottom, top)];
  const ticks = multiples(roundUp((high - low) / 5), low, high);
  byId(`rr${place}`).innerHTML = svg(RR_SIZE, bottom + 34, [
    path("grid", ticks.flatMap((ms) => [across(y(ms), left, right), upright(x(ms), top, bottom)])), box("grid", left, top, right, bottom),
    path("bound", line([[left, bottom], [right, top]])),
    path(`dots pairs ${FETAL_CLASSES[place]}`, pairs.map(([first, next]) => dot(x(first), y(next)))),
    ticks.map((ms) => [text("label end", left - 4, y(ms) + 4, ms), text("label middle", x(ms), bottom + 14, ms)]),
    text("label middle", (left + right) / 2, bottom + 29, "RR (ms)"),
    `<g transform="rotate(-90)">${text("label middle", -(top + bottom) / 2, 10, "Next RR (ms)")}</g>`,
  ]);
}
