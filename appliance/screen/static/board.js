// The person's page: one scene, the reason for any silence, the call for help and the alarm.
//
// A scene is a module in scenes/ whose default export is a class:
//   constructor(root, report)   report(kind, number, at) tells the box, `at` in page milliseconds
//   show(scene, drives)         the scene's state has changed
//   cue(message)                optional; only the page that drives gets cues, less what is heard
//   frame(time)                 optional; called before each display frame

import { hearCue, loseBox, LOST, showAlerts } from "/alerts.js";
import { stayAwake } from "/awake.js";
import { byId } from "/dom.js";
import { _ } from "/i18n.js";
import { connect } from "/link.js";
import { followPointer } from "/pointer.js";

const HEARTBEAT_MS = 250;
const SETTLE_MS = 1000;
const ELSEWHERE = _("Another screen is in use. This one only shows a copy.");
const UNMARKED = _("Only a copy: this device was not paired as the person's (bci pair --person).");

// Kept through a reload, so that the box knows its bedside screen again.
const memory = tabMemory();
memory.tab ??= Math.random().toString(36).slice(2);

let view = {};
let scene = null;
let kind = null;
let beatAt = 0;
let inOrder = Promise.resolve();

const address = () => `/ws/board?tab=${memory.tab}&role=${memory.role ?? ""}`;
const send = connect(address, hear, lose);
const report = (kind, number, at) => send({ type: "report", kind, number, at });
const beat = () => send({ type: "frame", visible: !document.hidden });

function tabMemory() {
  try {
    return sessionStorage;
  } catch {
    return {}; // the browser is set to store nothing
  }
}

function hear(message) {
  if (message.type === "cue") {
    hearCue(message, send);
    const { sound, ...seen } = message;
    if (!("speak" in seen) && Object.keys(seen).length > 1) enqueue(() => scene?.cue?.(seen));
    return;
  }
  if (message.calling && !view.calling) guardAnswer();
  if (message.role) memory.role = message.role;
  view = message;
  Object.assign(document.body.dataset, { colours: message.colours, textSize: message.text_size });
  showAlerts(message);
  enqueue(() => show(message));
}

function lose() {
  loseBox();
  const blank = { kind: "message", text: "", quiet: view.scene?.quiet };
  enqueue(() => show({ scene: blank, reason: LOST }));
}

// Loading a scene takes a moment, and its first cues must wait for it.
function enqueue(work) {
  inOrder = inOrder.then(work).catch(() => location.reload());
}

async function show({ scene: state, reason, notices = [], drives = true, may_drive = true }) {
  if (state.kind !== kind) {
    const { default: Scene } = await import(`/scenes/${state.kind}.js`);
    byId("scene").replaceChildren();
    [scene, kind] = [new Scene(byId("scene"), report), state.kind];
  }
  scene.show(state, drives);
  if (document.hidden) beat(); // a page opened behind another never gets a frame
  document.body.classList.toggle("quiet", Boolean(state.quiet));
  byId("reason").textContent = may_drive ? reason || (drives ? "" : ELSEWHERE) : UNMARKED;
  byId("notices").textContent = notices.join(" ");
}

// The button appears beside HELP, where the hand that called may come down again.
function guardAnswer() {
  byId("answer").disabled = true;
  setTimeout(() => (byId("answer").disabled = false), SETTLE_MS);
}

// The heartbeat comes from the frame loop, so it stops when the drawing does.
function frame(time) {
  requestAnimationFrame(frame);
  scene?.frame?.(time);
  if (time - beatAt > HEARTBEAT_MS) {
    beatAt = time;
    beat();
  }
}

import("/scenes/message.js"); // needed just when the box cannot serve it
requestAnimationFrame(frame);
document.addEventListener("visibilitychange", beat);
for (const button of document.querySelectorAll("[data-action]")) {
  button.onclick = () => send({ type: "action", name: button.dataset.action });
}
followPointer(send, () => view.drives && view.input === "gaze");
stayAwake();
