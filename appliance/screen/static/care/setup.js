// The guided set-up. #setup/STEP shows one step, so that a reload or a restart loses no place.

import { pairingForm } from "/care/devices.js";
import { headMap } from "/care/head.js";
import { askForWay, WAYS } from "/care/questions.js";
import { act, api, apiAndRestart, button, choice, confirmed, field, form, h, onStatus, reopen, select } from "/care/ui.js";
import { _ } from "/i18n.js";

const LANGUAGES = [["en", "English"], ["de", "Deutsch"], ["es", "Español"], ["fr", "Français"], ["tr", "Türkçe"]];
const ROLES = {
  amplifier: _("The EEG amplifier"),
  tracker: _("The eye tracker"),
  contact: _("The person's switch"),
  sound: _("The loudspeaker"),
  relay: _("A relay for a bell or a nurse call"),
  computer: _("The link to the person's computer"),
};
const STEPS = {
  language: [_("Language"), language],
  way: [_("The way of input"), way],
  devices: [_("Devices"), devices],
  screen: [_("The person's screen"), screen],
  cap: [_("Fit the cap"), cap],
  bell: [_("Test the bell"), bell],
  calibrate: [_("Calibrate"), calibrate],
  word: [_("A first word"), word],
};
const WITH_CAP = ["gaze", "speller", "switch", "switch-spoken"];
const LOOK_MS = 700;

export async function show(root, signal) {
  const box = await api("setup");
  const [, asked, detail] = location.hash.split("/");
  const step = Object.hasOwn(STEPS, asked ?? "") ? asked : "language";
  if (!asked) sessionStorage.setupFrom = box.step;
  const chosen = Object.hasOwn(WAYS, detail ?? "") ? detail : box.way;
  const names = Object.keys(STEPS).filter((name) => WITH_CAP.includes(chosen) || !["cap", "calibrate"].includes(name));
  const following = names[names.indexOf(step) + 1];
  const next = (more = "") => (location.hash = following ? `#setup/${following}${more}` : "#");
  const body = h("div", { className: "stack" });
  root.replaceChildren(
    h("h3", {}, `${names.indexOf(step) + 1}. ${STEPS[step][0]}`),
    h("p", { className: "warning" }, box.refusal ?? ""),
    body,
    h("div", { className: "row aside" }, box.step > Number(sessionStorage.setupFrom ?? Infinity) && button(_("Undo the set-up"), undo)),
  );
  await STEPS[step][1](body, { ...box, chosen, next, signal });
}

async function undo() {
  if (!(await confirmed(_("Put the settings back as they were before this set-up?"), _("Undo")))) return;
  await apiAndRestart("setup/undo", { back_to: Number(sessionStorage.setupFrom) }, () => history.replaceState(null, "", "#setup"));
  reopen();
}

const onward = (label, next) => h("button", { className: "primary", onclick: () => next() }, label);

function language(root, box) {
  const picked = choice(_("Which language does the person use?"), LANGUAGES, box.language === "none" ? "en" : box.language);
  const save = async () => {
    if (picked.value === box.language) return box.next();
    await apiAndRestart("setup/language", { language: picked.value }, () => history.replaceState(null, "", "#setup/way"));
    reopen();
  };
  const note = h("small", {}, _("The translations are model-written, and no native speaker has checked them."));
  root.append(form(save, picked, note, h("button", { className: "primary" }, _("Next"))));
}

async function way(root, { next }) {
  const best = await askForWay(root);
  const ways = Object.entries(WAYS).sort(([a], [b]) => (b === best) - (a === best));
  const picked = choice(_("The first suits your answers. You can choose another."), ways.map((pair) => pair.flat()), best);
  const warning = h("p", { className: "warning" }, _("Flashing can cause a seizure in someone with epilepsy. Ask their doctor first."));
  (picked.onchange = () => (warning.hidden = picked.value !== "speller"))();
  root.replaceChildren(form(() => next(`/${picked.value}`), picked, warning, h("button", { className: "primary" }, _("Next"))));
}

async function devices(root, box) {
  const { options, roles } = await api("setup/devices");
  const lists = Object.fromEntries(roles[box.chosen].map((role) => [role, select(options[role])]));
  const save = async () => {
    const picked = Object.entries(lists).map(([role, list]) => [role, list.value]);
    await apiAndRestart("setup/way", { way: box.chosen, devices: Object.fromEntries(picked) });
    box.next();
  };
  const fields = Object.entries(lists).map(([role, list]) => field(ROLES[role], list, list.length ? "" : _("None was found.")));
  const buttons = h("div", { className: "row" }, h("button", { className: "primary" }, _("Next")), button(_("Look again"), () => devices(root, box)));
  root.replaceChildren(h("p", {}, _("Plug everything into the box, and then choose.")), form(save, fields, buttons));
}

function screen(root, box) {
  const state = h("p", { role: "status" });
  const pairing = h("div", { className: "stack" });
  const offer = () => pairing.replaceChildren(button(_("Pair a tablet"), () => pairing.replaceChildren(pairingForm(pairing, box.signal, offer, "person"))));
  onStatus((status) => {
    const isAway = status?.holds.some((hold) => hold.endsWith("page"));
    state.textContent = isAway ? _("No screen is showing the board yet.") : _("Nothing more is needed here.");
  }, box.signal);
  if (box.network) offer();
  root.append(h("p", {}, _("The board shows on the box's own screen, or on a tablet that is paired as the person's.")), state, pairing, onward(_("Next"), box.next));
}

function cap(root, box) {
  const advice = h("p", { role: "status" });
  onStatus((status) => (advice.textContent = status?.holds.includes("amplifier") ? status.summary : (status?.advice[0] ?? "")), box.signal);
  const wiring = box.inputs.map((site, i) => `${i + 1}\u00a0${site}`).filter((text) => !text.endsWith("-"));
  root.append(
    h("p", {}, _("Switch the amplifier on, running on its battery. Add gel under each electrode until it turns green.")),
    headMap(box.signal),
    advice,
    h("small", {}, _("The amplifier's inputs go to: {sites}.", { sites: wiring.join(", ") })),
    onward(_("Next"), box.next),
  );
}

function bell(root, box) {
  const notice = h("p", { role: "status" });
  const test = () => {
    act("test");
    onStatus((status) => (notice.textContent = status?.notices[0] ?? notice.textContent), box.signal);
  };
  root.append(
    h("p", {}, _("Go to where you sleep or work, and listen. The bell rings, and then the alarm.")),
    button(_("Test the bell"), test),
    notice,
    onward(_("I heard both"), box.next),
    h("a", { href: `#setup/devices/${box.way}` }, _("I heard nothing: choose the devices again")),
  );
}

function calibrate(root, box) {
  const [state, start, done] = [h("p", { role: "status" }), button(_("Start"), () => act("calibrate")), onward(_("Next"), box.next)];
  const stop = button(_("Stop calibrating"), () => act("cancel"));
  onStatus((status) => {
    const isRunning = Boolean(status?.holds.includes("calibration"));
    [start.hidden, stop.hidden, done.disabled] = [isRunning, !isRunning, isRunning || !status?.profile];
    state.textContent = (isRunning ? status.summary : status?.profile?.verdict) || status?.notices[0] || "";
  }, box.signal);
  root.append(h("p", {}, _("The box learns the person's signal, which takes a few minutes. It tells them what to do. Stay with them, and keep the room quiet.")), start, stop, state, done);
}

function word(root, box) {
  const [line, heard] = [h("p", { className: "card first-word", dir: "auto" }), h("p", { role: "status" })];
  const timer = setInterval(() => api("setup/message").then((reply) => (line.textContent = reply.line), () => {}), LOOK_MS);
  box.signal.addEventListener("abort", () => clearInterval(timer));
  onStatus((status) => status?.calling && (heard.textContent = _("The call works.")), box.signal);
  root.append(
    h("p", {}, _("Ask the person to type a short word, such as their name. It shows here.")),
    line,
    h("p", {}, _("Then ask them to choose HELP, and answer the call.")),
    heard,
    h("p", { className: "warning" }, _("The box must never be the person's only way to call for help.")),
    onward(_("Finish"), box.next),
  );
}
