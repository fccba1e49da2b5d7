// The boards: their list, and importing and exporting. #boards/NAME opens one in the editor.

import { edit } from "/care/editor.js";
import { api, button, download, field, fileButton, form, h, tell } from "/care/ui.js";
import { _ } from "/i18n.js";

const linkTo = (name) => `#boards/${encodeURIComponent(name)}`;

export async function show(root) {
  const name = decodeURIComponent(location.hash.split("/")[1] ?? "");
  if (name) return edit(root, name);
  list(root, await api("boards"));
}

function list(root, { boards, faults, can_undo }, news = null) {
  const title = h("input", { required: true, maxLength: 40, autocomplete: "off" });
  const create = async () => (location.hash = linkTo((await api("boards/create", { name: title.value })).name));
  const undo = async () => (list(root, await api("boards/undo", {})), tell(_("The last change is undone.")));
  const bring = async (file) => {
    const imported = await api("boards/import", file);
    tell("");
    list(root, await api("boards"), importNews(imported));
    scrollTo(0, 0);
  };
  root.replaceChildren(
    ...[news, ...faults.map((text) => h("p", { className: "warning" }, text))].filter(Boolean),
    h("div", { className: "row" },
      fileButton(_("Import boards"), "", bring),
      download(_("Export all"), "boards/export"),
      can_undo && button(_("Undo"), undo),
    ),
    h("small", {}, _("Both use Open Board Format (.obz or .obf), which other AAC programs read and write.")),
    h("div", { className: "tiles" }, boards.map(tile)),
    form(create, field(_("Name of a new board"), title), h("button", {}, _("Make the board"))),
  );
}

function tile({ name, title, is_own }) {
  const whose = h("small", {}, is_own ? _("Your own") : _("Built in"));
  return h("a", { className: "card", href: linkTo(name), dir: "auto" }, title, whose);
}

function importNews({ name, n, notes }) {
  return h("div", { className: "card stack", role: "status" },
    h("p", {}, _("Boards imported: {n}. The first is on the person's menu.", { n })),
    h("a", { href: linkTo(name) }, _("Open it")),
    h("ul", {}, notes.map((note) => h("li", {}, note))),
  );
}
