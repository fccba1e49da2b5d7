// Large keys, each just where the box takes it to be. The one that is looked at fills up.

import { element, useStyle } from "/dom.js";
import { play } from "/scenes/switch-parts.js";

await useStyle("/scenes/gaze.css");

const DWELLING = "No EEG: a steady look clicks";

export default class Gaze {
  constructor(root) {
    this.root = root.appendChild(element("div", "gaze"));
    this.line = element("p", "line");
    this.prompt = element("p", "prompt");
    this.progress = element("progress");
    this.board = element("div");
    const header = element("header");
    header.append(this.line, this.prompt, this.progress);
    this.root.append(header, this.board);
  }

  show({ keys, line, prompt, progress, looked, meter, chosen, dwelling }) {
    if (JSON.stringify(keys) !== this.layout) this.build(keys);
    this.line.replaceChildren(element("span", "", line ?? ""));
    this.line.hidden = line === null;
    this.prompt.textContent = dwelling ? DWELLING : prompt;
    this.prompt.classList.toggle("warning", dwelling);
    this.prompt.classList.toggle("long", prompt.length > 40);
    this.progress.hidden = progress === null;
    this.progress.value = progress ?? 0;
    this.root.style.setProperty("--meter", meter);
    for (const key of this.board.children) {
      key.classList.toggle("looked", key.dataset.name === looked);
      key.classList.toggle("chosen", key.dataset.name === chosen);
    }
  }

  build(keys) {
    this.layout = JSON.stringify(keys);
    this.board.replaceChildren();
    for (const { name, label, kind, box } of keys) {
      const key = this.board.appendChild(element("div", `key ${kind}`));
      const [left, top, right, bottom] = box.map((edge) => 100 * edge);
      key.style.inset = `${top}% ${100 - right}% ${100 - bottom}% ${left}%`;
      const longestWord = Math.max(...label.split(" ").map((word) => [...word].length));
      key.style.setProperty("--width", Math.max(1, Math.min(longestWord, 18), label.length / 2.2));
      key.dataset.name = name;
      key.append(element("span", "", label));
    }
  }

  cue = play;
}
