// The caregiver's page: the call and the alarm, each electrode's contact, what to do, and the menu.

import { hearCue, loseBox, LOST, showAlerts } from "/alerts.js";
import { stayAwake } from "/awake.js";
import { headMap } from "/care/head.js";
import { offerSections } from "/care/sections.js";
import { publishStatus, useLink } from "/care/ui.js";
import { byId, element } from "/dom.js";
import { _ } from "/i18n.js";
import { connect } from "/link.js";

const ANSWERS = { yes: _("Yes"), no: _("No"), "could not tell": _("Could not tell") };

let alertsShown = 0;

const send = connect(() => "/ws/care", hear, lose);
const button = (action) => document.querySelector(`[data-action=${action}]`);

function hear(message) {
  if (message.type === "cue") return hearCue(message, send);
  const alerts = [message.calling, message.alarm_text].filter(Boolean).length;
  if (alerts > alertsShown) clearTheWay();
  alertsShown = alerts;
  showAlerts(message);
  showCall(message);
  showBox(message);
  showQuestion(message);
  offerSections(message);
  publishStatus(message);
}

// Nothing may cover a call or an alarm.
function clearTheWay() {
  for (const dialog of document.querySelectorAll("dialog[open]")) dialog.close("");
  scrollTo(0, 0);
}

function lose() {
  loseBox();
  write("summary", LOST).className = "warning";
  write("cannot-call", _("The person may be unable to call.")).hidden = false;
  write("duty", "");
  byId("controls").inert = true;
  publishStatus(null);
}

// A screen reader says a text again each time that it is set.
function write(id, text) {
  if (byId(id).textContent !== text) byId(id).textContent = text;
  return byId(id);
}

function showCall({ call_text, message, coming, can_call, on_duty }) {
  write("call-text", call_text ?? "");
  write("message", message ?? "");
  button("coming").disabled = Boolean(coming);
  write("cannot-call", _("The person cannot call now.")).hidden = can_call !== false;
  write("duty", on_duty === false ? _("Off duty: no alarm will sound.") : "");
  byId("leave").hidden = !on_duty;
}

function showBox({ summary, mode, holds, can_call, electrodes, advice, notices, profile }) {
  write("summary", summary).className = holds.length || can_call === false ? "warning" : "";
  byId("controls").inert = false;
  const hasCap = mode !== "touch" && Object.keys(electrodes).length > 0;
  byId("cap").hidden = !hasCap;
  const more = advice.filter((text) => text !== summary);
  byId("advice").replaceChildren(...more.map((text) => element("li", "", text)));
  write("notices", notices.join(" "));
  write("profile", profile?.verdict ?? "");
  offer("resume", "pause", holds.includes("paused") || holds.includes("off-duty"));
  offer("cancel", "calibrate", holds.includes("calibration"));
  button("calibrate").hidden ||= !hasCap;
  button("train").hidden = mode !== "switch" || !hasCap;
  button("aim").hidden = mode !== "gaze";
}

function showQuestion({ can_ask, question, answer }) {
  byId("ask").hidden = !can_ask && !question;
  byId("ask").querySelector("button").disabled = !can_ask || Boolean(question && !answer);
  write("question", question ?? "");
  write("answer", question ? (ANSWERS[answer] ?? _("Asking…")) : "");
}

function offer(ifSo, ifNot, condition) {
  button(ifSo).hidden = !condition;
  button(ifNot).hidden = condition;
}

for (const each of document.querySelectorAll("[data-action]")) {
  each.onclick = () => send({ type: "action", name: each.dataset.action });
}
byId("leave").onclick = () => byId("leaving").showModal();
byId("ask").onsubmit = (event) => {
  event.preventDefault();
  send({ type: "action", name: "ask", text: byId("asking").value.trim() });
  byId("ask").reset();
};
byId("cap").append(headMap());
useLink(send);
stayAwake();
