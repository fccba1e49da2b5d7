// A calibration of the switch: one word at a time, always in one place, so the eyes can keep still.

import { element } from "/dom.js";
import { play } from "/scenes/switch-parts.js";

export default class Cue {
  constructor(root) {
    this.root = root.appendChild(element("div", "cue"));
    this.text = this.root.appendChild(element("p"));
    this.progress = this.root.appendChild(element("progress"));
  }

  show({ task, text, progress }) {
    this.text.textContent = text;
    this.text.className = task ? "task" : text.includes(".") ? "explanation" : "";
    this.progress.value = progress;
  }

  cue = play;
}
