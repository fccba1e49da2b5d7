// The caregiver's menu. /care#NAME shows the section in /care/NAME.js, under the call and the alarm.

import { attempt, h, tell } from "/care/ui.js";
import { byId } from "/dom.js";
import { _ } from "/i18n.js";

const TITLES = {
  boards: _("Boards"),
  words: _("Names and words"),
  settings: _("Settings"),
  report: _("Report"),
  profiles: _("Profiles"),
  devices: _("Phones and tablets"),
  backup: _("Backup"),
  setup: _("Set-up"),
};

let isCaregiver = null;
let leaving = new AbortController();

export function offerSections({ caregiver, is_new }) {
  byId("begin").hidden = !(caregiver && is_new);
  if (caregiver === isCaregiver) return;
  isCaregiver = caregiver;
  byId("menu").hidden = !caregiver;
  byId("locked").hidden = caregiver;
  open();
}

async function open() {
  const name = location.hash.slice(1).split("/")[0];
  const isSection = Boolean(isCaregiver) && Object.hasOwn(TITLES, name);
  leaving.abort();
  const { signal } = (leaving = new AbortController());
  tell("");
  document.body.classList.toggle("in-section", isSection);
  byId("now").hidden = isSection;
  byId("back").hidden = !isSection;
  byId("back").href = location.hash.startsWith("#boards/") ? "#boards" : "#";
  byId("section").replaceChildren();
  if (!isSection) return;
  const [title, root] = [h("h2", { tabIndex: -1 }, TITLES[name]), h("div", { className: "stack" })];
  byId("section").append(title, root);
  scrollTo(0, 0);
  title.focus();
  const section = await import(`/care/${name}.js`).catch(() => null);
  if (!section) return tell(_("The box did not answer. Try again in a moment."), true);
  if (!signal.aborted) await attempt(() => section.show(root, signal));
}

byId("menu").append(...Object.entries(TITLES).map(([name, title]) => h("a", { className: "card", href: `#${name}` }, title)));
byId("told").onclick = () => tell("");
addEventListener("hashchange", open);
