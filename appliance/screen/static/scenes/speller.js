// The flashing board, under the typed line or a prompt.

import { element, useStyle } from "/dom.js";
import { Flasher } from "/flasher.js";

await useStyle("/scenes/speller.css");

const CHOICE_MS = 700;

export default class Speller {
  constructor(root, report) {
    this.root = root.appendChild(element("div", "speller"));
    this.line = element("p", "line");
    this.prompt = element("p", "prompt");
    this.progress = element("progress");
    this.grid = element("div", "grid");
    const header = element("header");
    header.append(this.line, this.prompt, this.progress);
    this.root.append(header, this.grid);
    this.cells = [];
    this.flasher = new Flasher((cells, on) => {
      for (const i of cells) this.cells[i]?.classList.toggle("lit", on);
    }, report);
  }

  show({ rows, line, prompt, progress, marked, chosen, trial, quiet }, drives) {
    if (trial !== this.trial || !drives) this.flasher.clear();
    this.trial = trial;
    if (JSON.stringify(rows) !== this.layout) this.build(rows);
    this.line.replaceChildren(element("span", "", line ?? ""));
    this.line.hidden = line === null;
    this.prompt.textContent = prompt;
    this.progress.hidden = progress === null;
    this.progress.value = progress ?? 0;
    this.root.classList.toggle("quiet", quiet);
    for (const cell of this.cells) {
      cell.classList.toggle("marked", cell.dataset.name === marked);
      cell.classList.toggle("chosen", cell.dataset.name === chosen);
    }
  }

  build(rows) {
    this.layout = JSON.stringify(rows);
    this.cells = [];
    this.grid.replaceChildren();
    this.grid.style.setProperty("--rows", rows.length);
    for (const row of rows) {
      const strip = this.grid.appendChild(element("div", "row"));
      for (const { name, label, kind } of row) {
        const cell = strip.appendChild(element("div", `cell ${kind}`));
        cell.append(element("span", "", label));
        cell.dataset.name = name;
        cell.style.setProperty("--width", widthInLetters(label));
        this.cells.push(cell);
      }
    }
  }

  cue(message) {
    if ("show" in message) this.flasher.once(message, () => this.reveal(message));
    else if (message.trial === this.trial) this.flasher.queue.push(message);
  }

  // The box's choice appears where the person is looking only if it is right, so it is made large.
  reveal({ show }) {
    const choice = this.root.appendChild(element("div", "choice", show));
    setTimeout(() => choice.remove(), CHOICE_MS);
  }

  frame(time) {
    this.flasher.frame(time);
  }
}

// How long the lines of a label are, when it is wrapped onto two or three.
function widthInLetters(label) {
  const longestWord = Math.max(...label.split(" ").map((word) => [...word].length));
  return Math.max(1, Math.min(longestWord, 18), label.length / 2.2);
}
