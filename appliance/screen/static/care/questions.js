// The plain questions that lead to a way of input. The simplest way that works comes first.

import { h } from "/care/ui.js";
import { _ } from "/i18n.js";

// Each is the question, and what a yes and a no lead to: another question, or a way.
const QUESTIONS = {
  sight: [_("Can the person see a screen well?"), "hand", "blind-press"],
  hand: [_("Can they touch a screen, or use a mouse, without tiring?"), "touch", "pointer"],
  pointer: [_("Do they already move a pointer with their head or eyes?"), "dwell", "press"],
  press: [_("Can they press one switch reliably, with any part of the body?"), "contact", "tracker"],
  "blind-press": [_("Can they press one switch reliably, with any part of the body?"), "contact-spoken", "switch-spoken"],
  tracker: [_("Do you have an eye tracker, and can they move their eyes well?"), "gaze", "seizure"],
  seizure: [_("Have they ever had a seizure, or does flashing light trouble them?"), "switch", "speller"],
};

export const WAYS = {
  touch: [_("Touch"), _("They touch or click the cells.")],
  dwell: [_("Pointing and waiting"), _("They rest the pointer on a cell to choose it.")],
  contact: [_("A switch"), _("Groups of cells light up, and they press when theirs does.")],
  "contact-spoken": [_("A switch, by ear"), _("The box names groups of cells, and they press at theirs.")],
  gaze: [_("Gaze"), _("They look at a cell, and try to move to choose it. It needs the cap.")],
  speller: [_("The flashing board"), _("They count the flashes of the cell that they want. It needs the cap.")],
  switch: [_("The brain switch"), _("Groups of cells light up, and they try to move when theirs does. It needs the cap.")],
  "switch-spoken": [_("The brain switch, by ear"), _("The box names groups of cells, and they try to move at theirs. It needs the cap.")],
};

// Asks in `root`, one question at a time. Resolves to the way.
export function askForWay(root) {
  return new Promise((done) => {
    const ask = (name) => {
      if (!(name in QUESTIONS)) return done(name);
      const [question, yes, no] = QUESTIONS[name];
      const text = h("p", { className: "question", tabIndex: -1 }, question);
      const answer = (label, next) => h("button", { onclick: () => ask(next) }, label);
      root.replaceChildren(text, h("div", { className: "row answers" }, answer(_("Yes"), yes), answer(_("No"), no)));
      text.focus();
    };
    ask("sight");
  });
}
