// A PDF's page: a click fills the open tool's next field, and pointing at a wire shows its net.
"use strict";

const sheet = document.querySelector(".sheet");
const nets = JSON.parse(document.getElementById("nets").textContent);
const legend = document.getElementById("pointed");
const legendText = legend.textContent;
const SNAP_PIXELS = 8;

const spot = ({ x, y }) => `${sheet.dataset.page}@${x.toFixed(1)},${y.toFixed(1)}`;
const centre = (circle) => ({ x: circle.cx.baseVal.value, y: circle.cy.baseVal.value });
const distance = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);

function endsOf(line) {
  return [1, 2].map((end) => ({ x: line[`x${end}`].baseVal.value, y: line[`y${end}`].baseVal.value }));
}

function nearestOn(line, point) {
  const [a, b] = endsOf(line);
  const along = ((point.x - a.x) * (b.x - a.x) + (point.y - a.y) * (b.y - a.y)) / (distance(a, b) ** 2 || 1);
  const share = Math.min(Math.max(along, 0), 1);
  return { x: a.x + share * (b.x - a.x), y: a.y + share * (b.y - a.y) };
}

// What a click can mean, each as a list of { point, text, element }.
const targets = {
  terminals: () => all(".terminal").map((element) => ({ element, point: centre(element), text: element.dataset.pin })),
  looseEnds: () => all(".end").map((end) => ({ point: centre(end.firstElementChild), text: end.dataset.point })),
  wireEnds: () => all(".wire").flatMap(endsOf).map((point) => ({ point })),
  wires: (to) => all(".wire").map((element) => ({ element, point: nearestOn(element, to) })),
  anywhere: (point) => [{ point }],
};
// By the field's name, in the order in which they are tried.
const takes = {
  first: ["looseEnds", "terminals", "wires"],
  second: ["looseEnds", "terminals", "wires"],
  wire: ["wires"],
  end: ["looseEnds", "wireEnds", "anywhere"],
  terminal: ["terminals"],
};

function pointedAt(event, kinds) {
  const toPage = sheet.getScreenCTM().inverse();
  const here = new DOMPoint(event.clientX, event.clientY).matrixTransform(toPage);
  for (const kind of kinds) {
    const near = targets[kind](here).filter((each) => distance(each.point, here) <= SNAP_PIXELS * toPage.a);
    if (near.length) return near.sort((a, b) => distance(a.point, here) - distance(b.point, here))[0];
  }
  return null;
}

function mark(name, point, kind = "picked") {
  sheet.querySelector(`.picked[data-field="${name}"]`)?.remove();
  const square = document.createElementNS(sheet.namespaceURI, "rect");
  const attributes = { class: kind, "data-field": name, x: point.x - 1.5, y: point.y - 1.5, width: 3, height: 3 };
  for (const [key, value] of Object.entries(attributes)) square.setAttribute(key, value);
  sheet.querySelector(".reading").append(square);
}

function fill(form, field, text) {
  change(form, [[field.name, [text]]]);
  unfold(form);
  (all("[type=text]", form).find((each) => !each.value) ?? form.querySelector("button")).focus();
}

sheet.addEventListener("click", (event) => {
  const form = document.querySelector("#tools details[open] form") ?? document.querySelector("#tools form");
  const fields = all("[type=text]", form);
  const empty = fields.find((each) => !each.value);
  const field = empty ?? fields[0];
  const target = pointedAt(event, takes[field.name]);
  if (!target) return;
  if (!empty) {
    change(form, fields.map((each) => [each.name, []]));
    all(".picked").forEach((each) => each.remove());
  }
  mark(field.name, target.point);
  fill(form, field, target.text ?? spot(target.point));
});

sheet.addEventListener("pointermove", (event) => {
  const target = pointedAt(event, ["terminals", "wires"]);
  const net = target?.element.dataset.net;
  for (const each of all("[data-net]")) each.classList.toggle("pointed", Boolean(net) && each.dataset.net === net);
  const joined = net ? `${legend.dataset.joined} ${nets[net]}` : "";
  legend.textContent = target ? `${target.text ?? spot(target.point)} ${joined && "·"} ${joined}` : legendText;
});

for (const button of all("[data-tool]")) {
  const form = document.getElementById(button.dataset.tool);
  button.addEventListener("click", () => fill(form, form.querySelector("[type=text]"), button.dataset.point));
}

document.getElementById("bare").addEventListener("change", ({ target }) => {
  sheet.querySelector(".reading").toggleAttribute("hidden", target.checked);
});

all(".mend").forEach((cell, row) => {
  for (const [text, page, x, y] of cell.textContent.matchAll(/(\d+)@([\d.]+),([\d.]+)/g)) {
    if (page === sheet.dataset.page) mark(`${row} ${text}`, { x: Number(x), y: Number(y) }, "mended");
  }
});

const chosenEnd = sheet.querySelector(".end.chosen");
if (chosenEnd) {
  sheet.parentElement.dispatchEvent(new Event("closeup"));
  chosenEnd.scrollIntoView({ block: "center", inline: "center" });
}
