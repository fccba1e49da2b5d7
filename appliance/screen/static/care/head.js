// The head map: each electrode's contact, live.

import { h, onStatus } from "/care/ui.js";
import { _ } from "/i18n.js";

const OUTLINE = "M-14-99 0-118 14-99M-99-18c-18-6-18 42 0 36M99-18c18-6 18 42 0 36";

export function headMap(signal) {
  const marks = shape("g", { class: "electrodes" });
  const head = shape("svg", { viewBox: "-125 -128 250 250", role: "img", "aria-label": _("The head, from above") });
  head.append(shape("path", { d: OUTLINE }), shape("circle", { r: 100 }), marks);
  const unplaced = h("p");
  onStatus((status) => (status ? draw(marks, unplaced, status) : grey(marks)), signal);
  const caption = h("figcaption", {}, _("From above, nose at the top. Green is good."));
  return h("figure", { className: "head" }, head, unplaced, caption);
}

function draw(marks, unplaced, { electrodes, places }) {
  const all = Object.entries(electrodes);
  marks.replaceChildren(...all.filter(([name]) => places[name]).map((pair) => mark(...pair, places[pair[0]])));
  const word = (contact) => ({ good: _("good"), unknown: _("unknown") })[contact] ?? _("poor contact");
  const others = all.filter(([name]) => !places[name]);
  unplaced.textContent = others.map(([name, contact]) => `${name}: ${word(contact)}`).join(", ");
}

function grey(marks) {
  for (const each of marks.children) each.setAttribute("class", "unknown");
}

// A bad contact is square as well as red, for those who cannot tell the colours apart.
function mark(name, contact, [x, y]) {
  const round = contact === "good" || contact === "unknown" ? 10 : 2;
  const group = shape("g", { class: contact, transform: `translate(${82 * x} ${82 * y})` });
  group.dataset.name = name;
  group.append(shape("rect", { x: -10, y: -10, width: 20, height: 20, rx: round }));
  group.appendChild(shape("text", { y: 2.5 })).textContent = name;
  return group;
}

export function shape(tag, attributes) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [key, value] of Object.entries(attributes)) node.setAttribute(key, value);
  return node;
}
