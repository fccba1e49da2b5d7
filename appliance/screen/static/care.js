// The caregiver's page: each electrode's contact, what to do, and the button's actions.

import { byId, element } from "/dom.js";
import { connect } from "/link.js";
import { ring } from "/sound.js";

const send = connect("/ws/care", show, () => {
  byId("summary").textContent = "The box is not answering. If this lasts, switch it off and on.";
  byId("summary").className = "warning";
  for (const mark of byId("electrodes").children) mark.setAttribute("class", "unknown");
});

function show({ summary, mode, holds, calling, electrodes, places, advice, notices, profile }) {
  byId("summary").textContent = summary;
  byId("summary").className = holds.length ? "warning" : "";
  byId("call").hidden = !calling;
  ring(calling);
  drawHead(Object.entries(electrodes), places);
  byId("advice").replaceChildren(...advice.map((text) => element("li", "", text)));
  byId("notices").textContent = notices.join(" ");
  byId("profile").textContent = profile?.verdict ?? "";
  document.querySelector("[data-action=train]").hidden = mode !== "switch";
  document.querySelector("[data-action=aim]").hidden = mode !== "gaze";
  offer("resume", "pause", holds.includes("paused"));
  offer("cancel", "calibrate", holds.includes("calibration"));
}

function offer(ifSo, ifNot, condition) {
  document.querySelector(`[data-action=${ifSo}]`).hidden = !condition;
  document.querySelector(`[data-action=${ifNot}]`).hidden = condition;
}

function drawHead(electrodes, places) {
  const placed = electrodes.filter(([name]) => places[name]);
  byId("electrodes").replaceChildren(...placed.map((pair) => mark(...pair, places[pair[0]])));
  const unplaced = electrodes.filter(([name]) => !places[name]);
  byId("unplaced").textContent = unplaced.map((pair) => pair.join(": ")).join(", ");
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

function shape(tag, attributes) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [key, value] of Object.entries(attributes)) node.setAttribute(key, value);
  return node;
}

for (const button of document.querySelectorAll("[data-action]")) {
  button.onclick = () => send({ type: "action", name: button.dataset.action });
}
