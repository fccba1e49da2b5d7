// The training game. The robot stays in the middle and faces up, so its left is the person's left.

import { element } from "/dom.js";
import { _ } from "/i18n.js";
import { Meters, spoken } from "/scenes/switch-parts.js";

const REACH = 6.5; // edges from the robot to the side of the picture
const COLUMN = Math.sqrt(3);
const ARROWS = { left: "←", right: "→", back: "↓" };

function shape(parent, tag, attributes) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  return parent.appendChild(made);
}

// Each corner of one kind has an edge straight down and two that slant up.
function honeycomb(x, y) {
  const [column, row] = [Math.round(x / COLUMN), Math.round(y / 1.5)];
  let path = "";
  for (let j = row - 8; j <= row + 8; j++) {
    for (let i = column - 7; i <= column + 7; i++) {
      const at = `M${(i + (j & 1) / 2) * COLUMN} ${1.5 * j}`;
      path += `${at}v-1${at}l${COLUMN / 2} .5${at}l${-COLUMN / 2} .5`;
    }
  }
  return path;
}

export default class Steering {
  constructor(root) {
    this.root = root.appendChild(element("div", "steering"));
    const map = shape(this.root, "svg", { viewBox: `${-REACH} ${-REACH} ${2 * REACH} ${2 * REACH}` });
    this.world = shape(shape(map, "g", { transform: "scale(1 -1)" }), "g", { class: "world" });
    this.grid = shape(this.world, "path", { class: "honeycomb" });
    this.line = shape(this.world, "line", { class: "bearing" });
    this.target = shape(this.world, "circle", { class: "target", r: 0.36 });
    shape(map, "path", { class: "robot", d: "M0 -.55L.42 .42L0 .2L-.42 .42Z" });
    const side = this.root.appendChild(element("aside"));
    this.score = side.appendChild(element("p", "hint"));
    this.order = side.appendChild(element("p", "order"));
    this.meters = new Meters(side);
  }

  show(scene) {
    const { robot, target, turns, wanted, reached, targets } = scene;
    const [x, y, degrees] = robot;
    if (this.robot !== robot.join()) this.grid.setAttribute("d", honeycomb(x, y));
    this.robot = robot.join();
    this.world.style.transform = `rotate(${-degrees}deg) translate(${-x}px, ${-y}px)`;
    const ends = { x1: x, y1: y, x2: target[0], y2: target[1] };
    for (const [name, value] of Object.entries(ends)) this.line.setAttribute(name, value);
    this.target.setAttribute("cx", target[0]);
    this.target.setAttribute("cy", target[1]);
    this.score.textContent = _("Steer to the target. {reached} of {targets} reached.", { reached, targets });
    this.order.textContent = wanted ? `${ARROWS[wanted]} ${spoken(turns[wanted] ?? "relax")}` : "relax";
    this.order.classList.toggle("task", wanted in turns);
    this.meters.show(scene);
  }
}
