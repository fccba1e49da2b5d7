// The flashing board, under the typed line or a prompt.

import { element, useStyle } from "/dom.js";
import { Flasher } from "/flasher.js";
import { Header, labelled } from "/scenes/board-parts.js";

await useStyle("/scenes/speller.css");

const CHOICE_MS = 700;

export default class Speller {
  constructor(root, report) {
    this.root = root.appendChild(element("div", "speller"));
    this.header = new Header(this.root);
    this.grid = this.root.appendChild(element("div", "grid"));
    this.cells = [];
    this.flasher = new Flasher((cells, on) => {
      for (const i of cells) this.cells[i]?.classList.toggle("lit", on);
    }, report);
  }

  show({ rows, line, prompt, progress, marked, chosen, trial, quiet }, drives) {
    if (trial !== this.trial || !drives) this.flasher.clear();
    this.trial = trial;
    if (JSON.stringify(rows) !== this.layout) this.build(rows);
    this.header.show({ line, prompt, progress });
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
      const cells = row.map((cell) => labelled("cell", cell));
      this.grid.appendChild(element("div", "row")).append(...cells);
      this.cells.push(...cells);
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
