// What the speller's board and the gaze keyboard share: the strip above, and the labels.

import { element, useStyle } from "/dom.js";

await useStyle("/scenes/board-parts.css");

const SCALES = [1, 0.85, 0.72, 0.62, 0.53, 0.47, 0.38, 0.3];
const WORDY = 24; // letters; the picture of such a label gives it more room
const LONGEST_WORD_EM = 13;
const RULER_PX = 100;

const ruler = element("canvas").getContext("2d");
ruler.font = `600 ${RULER_PX}px ${getComputedStyle(document.body).fontFamily}`;

export class Header {
  constructor(root) {
    this.line = element("p", "line");
    this.prompt = element("p", "prompt");
    this.line.dir = this.prompt.dir = "auto";
    this.progress = element("progress");
    root.appendChild(element("header", "strip")).append(this.line, this.prompt, this.progress);
    new ResizeObserver(() => this.fit()).observe(this.line.parentElement);
  }

  show({ line, prompt, progress }) {
    const isChanged = line !== this.text || prompt !== this.prompt.textContent;
    this.text = line;
    this.line.hidden = line === null;
    this.prompt.textContent = prompt;
    this.prompt.classList.toggle("wordy", prompt.length > 2 * WORDY);
    this.progress.hidden = progress === null;
    this.progress.value = progress ?? 0;
    if (isChanged) this.fit();
  }

  // The message wraps at the largest size that shows all of it. The strip keeps its height.
  fit() {
    const span = element("span", "", this.text ?? "");
    this.line.replaceChildren(span);
    for (const scale of SCALES) {
      this.line.style.setProperty("--scale", scale);
      this.line.classList.toggle("long", scale < 1);
      if (this.line.classList.toggle("fits", span.offsetHeight <= this.line.clientHeight)) break;
    }
  }
}

export function labelled(className, { name, label, kind, picture, colour }) {
  const cell = element("div", `labelled ${className} ${kind}`);
  if (picture) cell.append(pictureOf(picture));
  const words = cell.appendChild(element("div", "words")).appendChild(element("span", "", label));
  words.dir = "auto";
  cell.dataset.name = name;
  cell.classList.toggle("wordy", label.length > WORDY);
  cell.style.setProperty("--fit", largestSize(label));
  if (colour) cell.style.setProperty("--colour", colour);
  return cell;
}

function pictureOf(name) {
  const picture = Object.assign(element("img"), { src: `/pictures/${name}`, alt: "", draggable: false });
  picture.onerror = () => picture.remove();
  return picture;
}

// The font size at which a label fills its cell, as CSS: the best of the ways to wrap it.
function largestSize(label) {
  const widths = label.split(" ").map((word) => ruler.measureText(`${word} `).width / RULER_PX);
  const sizes = [];
  for (let width = Math.min(Math.max(...widths, 0.5), LONGEST_WORD_EM); ; width *= 1.15) {
    const lines = linesAt(widths, width);
    sizes.push(`min(${(94 / width).toFixed(2)}cqw, ${(80 / lines).toFixed(2)}cqh)`);
    if (lines === 1) return `max(${sizes.join()})`;
  }
}

function linesAt(widths, width) {
  let [lines, used] = [0, Infinity];
  for (const word of widths) {
    if (used + word > width) [lines, used] = [lines + Math.ceil(word / width), 0];
    used += word;
  }
  return lines;
}
