// Large keys, each just where the box takes it to be. The one that is looked at fills up.

import { element, useStyle } from "/dom.js";
import { _ } from "/i18n.js";
import { Header, labelled } from "/scenes/board-parts.js";

await useStyle("/scenes/gaze.css");

const DWELLING = _("No EEG: a steady look clicks");

export default class Gaze {
  constructor(root) {
    this.root = root.appendChild(element("div", "gaze"));
    this.header = new Header(this.root);
    this.board = this.root.appendChild(element("div"));
  }

  show({ keys, line, prompt, progress, looked, meter, chosen, dwelling }) {
    if (JSON.stringify(keys) !== this.layout) this.build(keys);
    this.header.show({ line, prompt: dwelling ? DWELLING : prompt, progress });
    this.header.prompt.classList.toggle("warning", dwelling);
    this.header.prompt.classList.toggle("long", prompt.length > 40);
    this.root.style.setProperty("--meter", meter);
    for (const key of this.board.children) {
      key.classList.toggle("looked", key.dataset.name === looked);
      key.classList.toggle("chosen", key.dataset.name === chosen);
    }
  }

  build(keys) {
    this.layout = JSON.stringify(keys);
    this.board.replaceChildren();
    for (const key of keys) {
      const [left, top, right, bottom] = key.box.map((edge) => 100 * edge);
      const { style } = this.board.appendChild(labelled("key", key));
      style.inset = `${top}% ${100 - right}% ${100 - bottom}% ${left}%`;
    }
  }
}
