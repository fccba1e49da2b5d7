// What the scenes of the switch share: a meter for each task.

import { element, useStyle } from "/dom.js";
import { _ } from "/i18n.js";

await useStyle("/scenes/switch.css");

const FULL = 1.5; // a level of 1 is the threshold

export const spoken = (task) => (task === "move" ? _("move") : task.replace(/[-_]/g, " "));

export class Meters {
  constructor(root) {
    this.root = root.appendChild(element("div", "meters"));
  }

  show({ tasks, levels, pressed }) {
    if (this.tasks !== tasks.join()) this.build(tasks);
    tasks.forEach((task, i) => {
      const meter = this.root.children[i];
      meter.style.setProperty("--level", levels[i] / FULL);
      meter.classList.toggle("pressed", task === pressed);
    });
  }

  build(tasks) {
    this.tasks = tasks.join();
    this.root.replaceChildren();
    for (const task of tasks) {
      const meter = this.root.appendChild(element("div", "meter"));
      meter.append(element("div", "tube"), element("p", "", spoken(task)));
    }
  }
}
