// Backup and restore.

import { apiAndRestart, confirmed, download, fileButton, h, reopen, tell } from "/care/ui.js";
import { _ } from "/i18n.js";

const NOTES = "restored";

export function show(root) {
  const notes = JSON.parse(sessionStorage[NOTES] ?? "[]");
  delete sessionStorage[NOTES];
  const restore = async (file) => {
    tell("");
    const question = _("Replace the settings, boards, words and profiles with those in “{name}”?", { name: file.name });
    if (!(await confirmed(question, _("Restore")))) return;
    tell(_("One moment…"));
    await apiAndRestart("restore", file, (reply) => (sessionStorage[NOTES] = JSON.stringify(reply.notes)));
    reopen();
  };
  root.replaceChildren(
    h("ul", { className: "card", id: "restored" }, notes.map((note) => h("li", {}, note))),
    h("p", {}, _("A backup is one file with the settings, boards, pictures, words, profiles, journal, recordings and paired devices. It holds the person's words, so keep it private.")),
    h("div", { className: "row" }, download(_("Save a backup"), "backup"), download(_("Save one without recordings"), "backup?recordings=no")),
    h("h3", {}, _("Restore")),
    h("p", {}, _("The box checks the whole file first. A damaged one changes nothing.")),
    fileButton(_("Choose a backup"), ".zip", restore),
  );
}
