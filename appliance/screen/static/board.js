// The person's page: one scene, the reason for any silence, and the call for help.
//
// A scene is a module in scenes/ whose default export is a class:
//   constructor(root, report)   report(kind, number, at) tells the box, `at` in page milliseconds
//   show(scene, drives)         the scene's state has changed
//   cue(message)                optional; only the page that drives gets cues
//   frame(time)                 optional; called before each display frame

import { byId } from "/dom.js";
import { connect } from "/link.js";
import { isMuted, ring, speak } from "/sound.js";

const HEARTBEAT_MS = 250;
const LOST = "The box is not answering. If this lasts, switch it off and on.";
const ELSEWHERE = "Another screen is in use. This one only shows a copy.";
const MUTED = "Touch the screen once, so that the call for help can sound.";

let scene = null;
let kind = null;
let beatAt = 0;
let inOrder = Promise.resolve();

const send = connect("/ws/board", enqueue, () => {
  const calling = !byId("call").hidden;
  enqueue({ type: "view", scene: { kind: "message", text: "" }, reason: LOST, calling });
});
const report = (kind, number, at) => send({ type: "report", kind, number, at });
const beat = () => send({ type: "frame", visible: !document.hidden });

// Loading a scene takes a moment, and its first cues must wait for it.
function enqueue(message) {
  const handle = () => (message.type === "view" ? show(message) : cue(message));
  inOrder = inOrder.then(handle).catch(() => location.reload());
}

async function show({ scene: state, reason, notices = [], calling, drives = true }) {
  if (state.kind !== kind) {
    const { default: Scene } = await import(`/scenes/${state.kind}.js`);
    byId("scene").replaceChildren();
    [scene, kind] = [new Scene(byId("scene"), report), state.kind];
  }
  scene.show(state, drives);
  if (document.hidden) beat(); // a page opened behind another never gets a frame
  byId("reason").textContent = reason || (drives ? "" : ELSEWHERE);
  byId("notices").textContent = notices.join(" ") || (isMuted() ? MUTED : "");
  byId("call").hidden = !calling;
  ring(calling);
}

function cue(message) {
  if ("speak" in message) speak(message.speak, message.language);
  else scene?.cue?.(message);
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
byId("answer").onclick = () => send({ type: "action", name: "answer" });
addEventListener("pointerdown", () => navigator.wakeLock?.request().catch(() => {}));
