// Names and words for the box to offer.

import { api, button, confirmed, field, fileButton, form, h, tell } from "/care/ui.js";
import { _ } from "/i18n.js";

export async function show(root) {
  const { listed, n_others, fault } = await api("words");
  const then = async (text) => (await show(root), tell(text));
  const input = () => h("input", { required: true, maxLength: 2000, autocomplete: "off", dir: "auto" });
  const [fresh, unwanted] = [input(), input()];
  const add = async () => {
    const { added } = await api("words/add", { text: fresh.value });
    await then(_("Added: {words}.", { words: added.join(", ") }));
  };
  const bring = async (file) => then(_("Words learned: {n}.", await api("words/import", file)));
  const erase = async (text) => (await api("words/erase", { text }), then(_("Erased.")));
  const eraseAll = async () => {
    if (await confirmed(_("Forget every word that the box has learned?"), _("Forget all"))) await erase("");
  };
  const row = (word) => {
    const remove = async () => (await api("words/remove", { text: word }), then(_("Erased.")));
    return h("li", { className: "card" }, word, button(_("Remove"), remove, { "aria-label": `${_("Remove")}: ${word}` }));
  };
  unwanted.pattern = ".*\\S.*";
  root.replaceChildren(
    h("p", { className: "warning" }, fault ?? ""),
    form(add, field(_("Names or words"), fresh, _("They are offered as the person types.")), h("button", { className: "primary" }, _("Add"))),
    h("ul", { className: "list" }, listed.map(row)),
    h("h3", {}, _("From the person's writing")),
    h("p", {}, _("Other words that the box has learned: {n}. They are private, so they are not listed.", { n: n_others })),
    fileButton(_("Learn from a text file"), ".txt,text/plain", bring),
    form(() => erase(unwanted.value), field(_("A word to forget"), unwanted), h("div", { className: "row" }, h("button", {}, _("Forget it")), button(_("Forget all"), eraseAll))),
  );
}
