// The form for one cell of a board, in a dialog.

import { api, field, fileButton, h, Refusal, select, tell } from "/care/ui.js";
import { _ } from "/i18n.js";

const ACTIONS = [
  ["text", _("Says and types words")],
  ["board", _("Opens a board")],
  ["control", _("Controls the box")],
  ["key", _("Presses a key on the computer")],
];
const COLOURS = [
  ["", _("None")],
  ["#ffe14d", _("Yellow")],
  ["#7bd88f", _("Green")],
  ["#7cc4ff", _("Blue")],
  ["#ffb066", _("Orange")],
  ["#ff9fd6", _("Pink")],
];

// `cell` is null for a new one. `actions` are save(entry), and perhaps move() and remove().
export function askForCell(board, cell, { save, move, remove }) {
  const isNew = !cell || cell.kind === "gap";
  const entry = isNew ? { text: "" } : cell.entry;
  const [action, picture] = [actionFields(board, entry), pictureField(entry.picture)];
  const label = h("input", { value: entry.label ?? "", maxLength: 80, dir: "auto", autocomplete: "off" });
  const urgent = h("input", { type: "checkbox", checked: Boolean(cell?.urgent) });
  const own = cell?.colour && !COLOURS.some(([value]) => value === cell.colour) ? [[cell.colour, cell.colour]] : [];
  const colour = select([...COLOURS, ...own], cell?.colour ?? "");
  const refusal = h("p", { className: "warning", role: "alert" });

  const closing = (work) => async (event) => {
    event.preventDefault();
    try {
      await work();
      dialog.close();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      refusal.textContent = error.message;
    }
  };
  const written = () => {
    const looks = { label: label.value.trim(), picture: picture.value, colour: colour.value };
    // Unless it is said, the box decides: the built-in phrases for breathing and pain ring.
    const mark = urgent.checked || cell?.urgent || "urgent" in entry ? { urgent: urgent.checked } : {};
    return { ...Object.fromEntries(Object.entries(looks).filter(([, value]) => value)), ...action.value(), ...mark };
  };
  const other = (text, work) => h("button", { type: "button", onclick: closing(work) }, text);
  const dialog = h("dialog", { "aria-label": _("Cell"), onclose: () => dialog.remove() },
    h("form", { className: "stack", onsubmit: closing(() => save(written())) },
      action.nodes,
      field(_("Label"), label, _("Leave it empty to show the words themselves.")),
      field(_("Urgent"), urgent, _("It also rings the bell.")),
      field(_("Colour"), colour),
      picture.node,
      refusal,
      h("div", { className: "row" },
        h("button", { className: "primary" }, _("Save")),
        !isNew && other(_("Move"), move),
        remove && other(_("Remove"), remove),
        other(_("Cancel"), () => {}),
      ),
    ),
  );
  tell("");
  document.body.appendChild(dialog).showModal();
}

// A cell that this form cannot express, such as one of several steps, keeps what it does.
function actionFields({ boards, controls }, entry) {
  const kept = Object.fromEntries(Object.entries(entry).filter(([key]) => ["do", "spell", "command"].includes(key)));
  const [isKept, words] = [Object.keys(kept).length > 0, String(entry.text ?? entry.label ?? "")];
  const present = isKept ? "kept" : (ACTIONS.find(([key]) => key in entry)?.[0] ?? "text");
  const kind = select([...ACTIONS, ...(isKept ? [["kept", _("What it does now")]] : [])], present);
  const values = {
    text: [_("Words"), h("input", { value: words, maxLength: 500, dir: "auto", autocomplete: "off" })],
    board: [_("Board"), select(Object.entries(boards), String(entry.board).toLowerCase())],
    control: [_("Control"), select(Object.entries(controls), String(entry.control).toUpperCase())],
    key: [_("Key, such as enter or ctrl+c"), h("input", { value: entry.key ?? "", autocapitalize: "none" })],
  };
  const fields = Object.entries(values).map(([key, pair]) => [key, field(...pair)]);
  kind.onchange = () => fields.forEach(([key, node]) => (node.hidden = key !== kind.value));
  kind.onchange();
  return {
    nodes: [field(_("What it does"), kind), ...fields.map(([, node]) => node)],
    value: () => (kind.value === "kept" ? kept : { [kind.value]: values[kind.value][1].value }),
  };
}

function pictureField(name = "") {
  const image = h("img", { className: "thumb", alt: _("The cell's picture") });
  const clear = h("button", { type: "button", onclick: () => set("") }, _("No picture"));
  const fault = h("p", { className: "warning", role: "alert" });
  const upload = async (file) => {
    fault.textContent = "";
    await api("boards/picture", file).then(({ picture }) => set(picture), (error) => (fault.textContent = error.message));
    tell("");
  };
  const result = { node: h("div", { className: "row" }, image, fileButton(_("Choose a picture"), "image/*", upload), clear, fault) };
  function set(picture) {
    result.value = picture;
    image.hidden = clear.hidden = !picture;
    if (picture) image.src = `/pictures/${picture}`;
  }
  set(name);
  return result;
}
