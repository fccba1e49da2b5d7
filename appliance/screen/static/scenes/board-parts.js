// What the speller's board and the gaze keyboard share: the strip above, and the labels.

import { element, useStyle } from "/dom.js";

await useStyle("/scenes/board-parts.css");

export class Header {
  constructor(root) {
    this.line = element("p", "line");
    this.prompt = element("p", "prompt");
    this.progress = element("progress");
    root.appendChild(element("header", "strip")).append(this.line, this.prompt, this.progress);
  }

  show({ line, prompt, progress }) {
    this.line.replaceChildren(element("span", "", line ?? ""));
    this.line.hidden = line === null;
    this.prompt.textContent = prompt;
    this.progress.hidden = progress === null;
    this.progress.value = progress ?? 0;
  }
}

export function labelled(className, { name, label, kind }) {
  const cell = element("div", `labelled ${className} ${kind}`);
  cell.append(element("span", "", label));
  cell.dataset.name = name;
  cell.style.setProperty("--width", widthInLetters(label));
  return cell;
}

// How long the lines of a label are, when it is wrapped onto two or three.
function widthInLetters(label) {
  const longestWord = Math.max(...label.split(" ").map((word) => [...word].length));
  return Math.max(1, Math.min(longestWord, 18), label.length / 2.2);
}
