// What the sections of the caregiver's page are built from: elements, requests and messages.
//
// A section is a module here that exports `show(root, signal)`. It fills `root`, and `signal`
// aborts when the caregiver leaves it.

import { byId } from "/dom.js";
import { _, language } from "/i18n.js";

// A refusal by the box, in words for the caregiver.
export class Refusal extends Error {
  constructor(message, status = 0) {
    super(message);
    this.status = status;
  }
}

// An element. Strings among the children go in as text, and null and false are left out.
export function h(tag, properties = {}, ...children) {
  const node = document.createElement(tag);
  for (const [key, value] of Object.entries(properties)) {
    if (/^(role|list|for|aria-.*|data-.*)$/.test(key)) node.setAttribute(key, value);
    else node[key] = value;
  }
  node.append(...children.flat().filter((child) => child !== null && child !== undefined && child !== false && child !== ""));
  return node;
}

// A control with its label, and a hint under it.
export function field(label, control, hint = "") {
  const isMark = control.type === "checkbox" || control.type === "radio";
  const words = h("span", {}, label, hint && h("small", {}, hint));
  return h("label", { className: isMark ? "mark" : "field" }, isMark ? [control, words] : [words, control]);
}

// A button that is disabled while its `work` runs, and shows the box's refusal.
export function button(label, work, properties = {}) {
  const node = h("button", { type: "button", ...properties }, label);
  node.onclick = async () => {
    node.disabled = true;
    await attempt(work);
    node.disabled = false;
  };
  return node;
}

export async function attempt(work) {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    tell(error.message, true);
  }
}

// GET without a `body`, and POST with one. A file goes as it is, and anything else as JSON.
export async function api(path, body) {
  const isFile = body instanceof Blob;
  const options = body === undefined ? {} : { method: "POST", body: isFile ? body : JSON.stringify(body) };
  const name = body instanceof File ? `${path.includes("?") ? "&" : "?"}name=${encodeURIComponent(body.name)}` : "";
  let response, reply;
  try {
    response = await fetch(`/api/${path}${name}`, options);
    reply = await response.json();
  } catch {
    throw new Refusal(_("The box did not answer. Try again in a moment."));
  }
  if (!response.ok) throw new Refusal(reply.error, response.status);
  return reply;
}

// Shows what came of an action, at the foot of the screen. Trouble and a wait stay until the next.
let fading = null;
export function tell(text, isTrouble = false) {
  clearTimeout(fading);
  if (text && !isTrouble && !text.endsWith("…")) fading = setTimeout(() => tell(""), 6000);
  byId("told").className = isTrouble ? "trouble" : "";
  byId("told").textContent = text;
}

// A form that does its `work` when it is sent, and shows the box's refusal.
export function form(work, ...children) {
  const onsubmit = async (event) => {
    event.preventDefault();
    if (event.submitter) event.submitter.disabled = true;
    await attempt(work);
    if (event.submitter) event.submitter.disabled = false;
  };
  return h("form", { className: "stack", onsubmit }, ...children);
}

// Radio buttons under a question. `options` are [value, label, hint]; `.value` is the one chosen.
export function choice(question, options, chosen) {
  const name = `choice-${++choices}`;
  const marks = options.map(([value]) => h("input", { type: "radio", name, required: true, checked: value === chosen }));
  const rows = options.map(([, label, hint], i) => field(label, marks[i], hint));
  const group = h("fieldset", { className: "stack" }, h("legend", {}, question), rows);
  return Object.defineProperty(group, "value", { get: () => options[marks.findIndex((mark) => mark.checked)]?.[0] });
}
let choices = 0;

// A button that opens the phone's own chooser, and does its `work` on the file.
export function fileButton(label, accept, work) {
  const input = h("input", { type: "file", accept, hidden: true });
  const node = h("button", { type: "button", onclick: () => input.click() }, label);
  input.onchange = async () => {
    if (!input.files.length) return;
    node.disabled = true;
    tell(_("One moment…"));
    await attempt(() => work(input.files[0]));
    [node.disabled, input.value] = [false, ""];
  };
  return h("span", { className: "upload" }, node, input);
}

// A list to choose from. `options` are [value, label].
export function select(options, chosen) {
  return h("select", {}, options.map(([value, label]) => h("option", { value, selected: value === chosen }, label)));
}

export const download = (label, path) => h("a", { className: "button", href: `/api/${path}`, download: "" }, label);

// Asks before something that is hard to take back. Resolves to whether the answer was yes.
export function confirmed(question, yes) {
  const answers = [h("button", { autofocus: true }, _("Cancel")), h("button", { value: "yes" }, yes)];
  const body = h("form", { method: "dialog" }, h("p", {}, question), h("div", { className: "row" }, answers));
  const dialog = document.body.appendChild(h("dialog", { "aria-label": yes }, body));
  dialog.showModal();
  return new Promise((done) => {
    dialog.onclose = () => (dialog.remove(), done(dialog.returnValue === "yes"));
  });
}

// Asks for what the box's own button could, such as "test" or "calibrate".
let send = null;
export const useLink = (link) => (send = link);
export const act = (name) => send({ type: "action", name });

// A request after which the box restarts. Resolves when it is back, or after a minute.
// A page reloads if the language has changed, so what must outlast that is for `meanwhile`.
export async function apiAndRestart(path, body, meanwhile = () => {}) {
  const before = status?.started;
  const reply = await api(path, body);
  if (reply.restarts === false) return reply;
  meanwhile(reply);
  tell(_("One moment…"));
  for (let i = 0; i < 300 && (!status || status.started === before); i++) {
    await new Promise((done) => setTimeout(done, 200));
  }
  tell("");
  return reply;
}

// Shows the section afresh, unless the page is about to reload in another language.
export function reopen() {
  if (status?.language === language) dispatchEvent(new Event("hashchange"));
}

// The box's status, as `bci status --json` has it and more. It is null while the box is lost.
const statuses = new EventTarget();
let status = null;

export const statusNow = () => status;

export function publishStatus(news) {
  status = news;
  statuses.dispatchEvent(new Event("status"));
}

// Calls `listener` with the status now, and at each new one until `signal` aborts.
export function onStatus(listener, signal) {
  statuses.addEventListener("status", () => listener(status), { signal });
  listener(status);
}
