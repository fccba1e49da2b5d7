// One sentence in the middle of the screen.

import { element } from "/dom.js";

export default class Message {
  constructor(root) {
    this.text = root.appendChild(element("div", "message"));
  }

  show({ text }) {
    this.text.textContent = text;
  }
}
