// The switch in use: how near each task is to a press, and how the long holds stand.

import { element } from "/dom.js";
import { _ } from "/i18n.js";
import { Meters } from "/scenes/switch-parts.js";

const NEXT = {
  awake: [
    _("Two long holds: standby. Three: call for help."),
    _("One more long hold for standby."),
    _("One more long hold calls for help."),
  ],
  asleep: [
    _("Two long holds wake the switch. Three call for help."),
    _("One more long hold wakes the switch."),
    _("One more long hold calls for help."),
  ],
};

export default class Switch {
  constructor(root) {
    this.root = root.appendChild(element("div", "switch"));
    this.meters = new Meters(this.root);
    const row = this.root.appendChild(element("div", "holds"));
    this.holds = [0, 1, 2].map(() => row.appendChild(element("span")));
    this.hint = this.root.appendChild(element("p", "hint"));
  }

  show(scene) {
    const { asleep, holds, holding } = scene;
    this.meters.show(scene);
    this.root.classList.toggle("asleep", asleep);
    this.holds.forEach((hold, i) =>
      hold.style.setProperty("--part", i < holds ? 1 : i === holds ? holding : 0),
    );
    this.hint.textContent = holding >= 1 ? _("Now relax, for a count of ten.") : NEXT[asleep ? "asleep" : "awake"][holds];
  }
}
