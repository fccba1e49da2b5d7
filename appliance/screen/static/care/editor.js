// The editor of one board. Each change is saved at once, and can be undone.

import { askForCell } from "/care/cell.js";
import { api, attempt, button, confirmed, field, form, h, tell } from "/care/ui.js";
import { _ } from "/i18n.js";

export async function edit(root, name) {
  draw(root, await api(`boards/board?name=${encodeURIComponent(name)}`));
}

// While a cell is `moving`, a touch on another swaps the two.
function draw(root, board, moving = null) {
  const { name, version } = board;
  const change = async (edit) => {
    draw(root, await api("boards/change", { name, version, ...edit }));
    tell(_("Saved."));
  };
  const undo = async () => {
    const { boards } = await api("boards/undo", {});
    if (!boards.some((other) => other.name === name)) return (location.hash = "#boards");
    await edit(root, name);
    tell(_("The last change is undone."));
  };
  const touch = (cell, place) => {
    if (moving) return attempt(() => change({ do: "swap", place: moving, other: place }));
    askForCell(board, cell, {
      save: (entry) => change({ do: "put", place, cell: entry }),
      remove: () => change({ do: "remove", place }),
      move: () => (draw(root, board, place), tell(_("Now touch the place where it should go."))),
    });
  };
  const add = () => askForCell(board, null, { save: (entry) => change({ do: "add", cell: entry }) });
  const heading = h("h3", { dir: "auto" }, board.title);
  const remove = board.is_own && removeButton(board);
  if (board.fault) return root.replaceChildren(heading, h("p", { className: "warning" }, board.fault), remove);
  root.replaceChildren(
    heading,
    h("small", {}, _("Touch a cell to change it, or an empty place to fill it.")),
    grid(board, moving, touch),
    h("div", { className: "row" },
      h("button", { className: "primary", onclick: add }, _("Add a cell")),
      button(_("Add a row"), () => change({ do: "add-row" })),
      button(_("Add a column"), () => change({ do: "add-column" })),
      board.can_undo && button(_("Undo"), undo),
    ),
    h("h3", {}, _("As the person sees it")),
    h("iframe", { className: "preview", title: _("As the person sees it"), preview: board.preview, src: "/preview.html" }),
    headForm(board, change),
    h("div", { className: "row" }, remove),
  );
}

function grid({ rows }, moving, touch) {
  const key = (cell, place) => {
    const isGap = cell.kind === "gap";
    const node = h("button", { className: `cell ${cell.kind}`, dir: "auto", onclick: () => touch(cell, place) },
      cell.picture && h("img", { src: `/pictures/${cell.picture}`, alt: "" }),
      isGap ? "+" : cell.label,
      cell.urgent && h("small", {}, _("urgent")),
    );
    if (isGap) node.setAttribute("aria-label", _("An empty place"));
    if (cell.colour) node.style.borderColor = cell.colour;
    node.classList.toggle("moving", String(place) === String(moving));
    return node;
  };
  return h("div", { className: "cells" }, rows.map((row, r) => h("div", {}, row.map((cell, c) => key(cell, [r, c])))));
}

function headForm(board, change) {
  const title = h("input", { value: board.title, required: true, maxLength: 80, dir: "auto" });
  const stay = h("input", { type: "checkbox", checked: board.stay });
  return form(
    () => change({ do: "head", title: title.value, stay: stay.checked }),
    field(_("The board's name"), title),
    field(_("Stay on this board after a choice"), stay),
    h("button", {}, _("Save")),
  );
}

function removeButton({ name, is_builtin, going_with }) {
  const label = is_builtin ? _("Go back to the built-in board") : _("Remove this board");
  const question = is_builtin
    ? _("Drop your changes to this board?")
    : _("Remove this board, and those that only it leads to? Boards in all: {n}.", { n: going_with });
  return button(label, async () => {
    if (!(await confirmed(question, label))) return;
    await api("boards/remove", { name });
    location.hash = "#boards";
  });
}
