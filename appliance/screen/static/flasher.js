// Plays a queue of flashes in step with the display, and reports when each reached it.

export class Flasher {
  constructor(light, report) {
    Object.assign(this, { light, report });
    this.queue = [];
    this.frameMs = 1000 / 60;
    this.lastFrame = this.nextAt = this.darkAt = 0;
    this.lit = this.unreported = this.single = null;
  }

  clear() {
    this.queue.length = 0;
  }

  // Something other than a flash, to be drawn in the next frame and timed in the same way.
  once(cue, draw) {
    this.single = { cue, draw };
  }

  frame(time) {
    // What a callback changes is shown when its frame ends, which is when the next begins.
    if (this.unreported) this.report("drawn", this.unreported.number, time);
    this.unreported = null;
    this.frameMs += 0.05 * (Math.min(time - this.lastFrame, 50) - this.frameMs);
    this.lastFrame = time;

    const middle = time + this.frameMs / 2;
    if (this.single) {
      this.single.draw();
      [this.unreported, this.single] = [this.single.cue, null];
    } else if (this.lit && middle >= this.darkAt) {
      this.light(this.lit.cells, false);
      this.lit = null;
    } else if (!this.lit && this.queue.length && middle >= this.nextAt) {
      this.start(this.queue.shift(), time);
    }
  }

  start(flash, time) {
    // A period need not be a whole number of frames: keep the beat unless it has been lost.
    const beat = time - this.nextAt < this.frameMs ? this.nextAt : time;
    this.nextAt = beat + flash.period_ms;
    this.darkAt = time + flash.lit_ms;
    this.lit = this.unreported = flash;
    this.light(flash.cells, true);
  }
}
