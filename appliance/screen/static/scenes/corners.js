// Standby, or the page while the eyes move the computer's pointer: how to sleep, wake and call.

import { element, useStyle } from "/dom.js";
import { _ } from "/i18n.js";

await useStyle("/scenes/gaze.css");

export default class Corners {
  constructor(root) {
    this.root = root.appendChild(element("div", "corners"));
    this.marks = [0, 1, 2, 3].map(() => this.root.appendChild(element("i")));
    this.title = element("h1");
    this.clockwise = element("p");
    this.dwelling = element("p", "warning", _("No EEG: a steady look clicks"));
    const how = _("Look at each corner for a second, until you are back at the first.");
    const help = element("p", "warning", `↺ ${_("The other way round calls for HELP")}`);
    this.root.append(this.title, element("p", "", how), this.clockwise, help, this.dwelling);
  }

  show({ asleep, trail, dwelling }) {
    this.title.textContent = asleep ? _("Standby") : _("Your eyes move the pointer");
    this.clockwise.textContent = `↻ ${asleep ? _("Clockwise wakes the box") : _("Clockwise enters standby")}`;
    this.dwelling.hidden = !dwelling;
    this.marks.forEach((mark, corner) => mark.classList.toggle("passed", trail.includes(corner)));
  }
}
