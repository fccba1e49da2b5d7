// What both pages show and sound: the call, the alarm, a lost box, and their own muteness.

import { byId } from "/dom.js";
import { _ } from "/i18n.js";
import { audio, hasNoSound, isMuted, playTune, ring, speak } from "/sound.js";

export const LOST = _("The box is not answering. If this lasts, switch it off and on.");
const LOST_ALARM = _("The box is not answering, so the person may be unable to call.");
const LOST_ALARM_MS = 60_000; // a restart takes less
const HUSH_MS = 5 * 60_000;

let state = {};
let lostAt = null;
let hushedUntil = 0;

// `news` is a view or a status from the box.
export function showAlerts(news) {
  [state, lostAt, hushedUntil] = [news, null, 0];
  draw();
}

// Called at each failure to reach the box. Nothing else can sound for it now, so this page does.
export function loseBox() {
  lostAt ??= performance.now();
  draw();
}

// Plays what can be heard of a cue.
export function hearCue(cue, send) {
  if ("sound" in cue) playTune(cue.sound);
  if (!("speak" in cue)) return;
  speak(cue.speak, cue.language, cue.volume).then(() => {
    const { number } = cue;
    if (Number.isInteger(number)) send({ type: "report", kind: "spoken", number, at: performance.now() });
  });
}

function withoutBox() {
  const now = performance.now();
  const alarmed = state.on_duty && now - lostAt > LOST_ALARM_MS;
  const sound = state.calling ? "call" : alarmed ? "alarm" : null;
  const ring = now < hushedUntil ? null : sound;
  return { ...state, alarm_text: alarmed ? LOST_ALARM : "", ring, box_sounds: false };
}

function draw() {
  const shown = lostAt === null ? state : withoutBox();
  const { calling, coming, alarm_text: alarm, ring: sound = calling ? "call" : null } = shown;
  const isEcho = shown.own && shown.box_sounds;
  byId("call").hidden = !calling;
  byId("call").classList.toggle("coming", Boolean(coming));
  byId("call-title").textContent = coming ? _("Someone is coming") : _("Calling for help");
  byId("alarm").hidden = !alarm;
  byId("alarm-text").textContent = alarm ?? "";
  byId("alarm-title").textContent = sound ? _("Alarm") : _("Alarm, silenced");
  byId("muted").hidden = !isMuted() || hasNoSound || Boolean(isEcho);
  ring(isEcho ? null : sound);
}

// With no box to tell, these buttons quieten this page alone.
function hush(action) {
  if (lostAt === null) return;
  if (action === "answer") state = { ...state, calling: false };
  else hushedUntil = performance.now() + HUSH_MS;
  draw();
}

for (const button of document.querySelectorAll("aside [data-action]")) {
  button.addEventListener("click", () => hush(button.dataset.action));
}
audio.addEventListener("statechange", draw);
