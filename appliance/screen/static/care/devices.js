// Phones and tablets: those that are paired, and a QR code for another.

import { api, button, choice, confirmed, field, form, h, tell } from "/care/ui.js";
import { _ } from "/i18n.js";

const LOOK_MS = 1500;

export async function show(root, signal) {
  const { devices } = await api("devices");
  const again = () => show(root, signal);
  root.replaceChildren(
    h("ul", { className: "list" }, devices.map((device) => row(device, again))),
    h("h3", {}, _("Pair another device")),
    pairingForm(root, signal, again),
  );
}

function row({ name, is_persons, is_caregivers }, again) {
  const whose = is_caregivers ? _("A caregiver's") : is_persons ? _("The person's") : _("Someone else's");
  const unpair = async () => {
    if (!(await confirmed(_("Shut “{name}” out of the box?", { name }), _("Unpair")))) return;
    await api("devices/unpair", { name });
    await again();
  };
  return h("li", { className: "card" }, h("span", {}, name, h("small", {}, whose)), button(_("Unpair"), unpair));
}

// Asks whose the device is, and then shows its code in `root`. Calls `done` when that is over.
export function pairingForm(root, signal, done, owner) {
  const name = h("input", { required: true, maxLength: 40, autocomplete: "off" });
  const whose = choice(_("Whose is it?"), [
    ["person", _("The person's"), _("It shows the board, and may point and type.")],
    ["caregiver", _("A caregiver's"), _("It may change boards and settings, and read the person's words.")],
    ["other", _("Someone else's"), _("It shows calls and can answer them, but changes no settings.")],
  ], owner);
  const offer = async () => {
    const code = await api("devices/pair", { name: name.value, whose: whose.value });
    showCode(root, signal, name.value.trim(), code, done);
  };
  return form(offer, field(_("What to call it"), name), whose, h("button", { className: "primary" }, _("Show the code")));
}

function showCode(root, signal, name, { qr, code, host, life_s }, done) {
  const end = performance.now() + 1000 * life_s;
  const stop = () => (clearInterval(timer), done());
  const timer = setInterval(async () => {
    const { devices = [] } = await api("devices").catch(() => ({}));
    const isPaired = devices.some((device) => device.name === name);
    if (!isPaired && performance.now() < end) return;
    tell(isPaired ? _("“{name}” is paired.", { name }) : _("The code has run out."), !isPaired);
    stop();
  }, LOOK_MS);
  signal.addEventListener("abort", () => clearInterval(timer));
  const values = { address: `http://${host}/pair?fill`, code: `${code.slice(0, 4)}\u00a0${code.slice(4)}` };
  root.replaceChildren(
    h("p", {}, _("Scan this with the camera of “{name}”.", { name })),
    h("img", { className: "qr", src: qr, alt: _("QR code") }),
    h("p", {}, _("Or open {address} on it, and type {code}.", values)),
    h("small", {}, _("The code works once, within {minutes} minutes.", { minutes: life_s / 60 })),
    button(_("Cancel"), stop),
  );
}
