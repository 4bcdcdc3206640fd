// Draws a job on the canvas. Its coordinates are mm from the job's middle, y down.

import { byId } from "./dom.js";
import { outlinesOf } from "./outlines.js";

/** The room round a drawing that is fitted to the canvas, in px. */
const MARGIN_PX = 44;
/** More pins would hide the drawing. */
const MOST_PINS = 400;

/** @typedef {{x: number, y: number, severity: string, letter: string}} Pin */

const canvas = /** @type {HTMLCanvasElement} */ (document.getElementById("picture"));
const brush = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
/** @param {string} name */
const themeColor = (name) => getComputedStyle(canvas).getPropertyValue(`--${name}`);

/** @param {import("./outlines.js").Outline[]} outlines */
function pathOf(outlines) {
  const path = new Path2D();
  for (const { points } of outlines) {
    path.moveTo(points[0], points[1]);
    for (let i = 2; i < points.length; i += 2) path.lineTo(points[i], points[i + 1]);
  }
  return path;
}

/**
 * Round the job, and round the outlines that it lacks.
 * @type {(size: number[], outlines: import("./outlines.js").Outline[]) => number[]}
 */
function boxOf([width, height], outlines) {
  const ofJob = [-width / 2, -height / 2, width / 2, height / 2];
  return outlines.reduce((all, { box }) => all.map((side, index) => (index < 2 ? Math.min : Math.max)(side, box[index])), ofJob);
}

class Picture {
  /** @type {import("./engine.js").View | undefined} */
  view;
  /** @type {import("./outlines.js").Outline[]} */
  outlines = [];
  /** The point in the middle of the canvas, and the px to a mm. */
  camera = { x: 0, y: 0, zoom: 1 };
  /** Until the camera is moved, it follows the size of the canvas. */
  #isFitted = true;
  #paths = { material: new Path2D(), cuts: new Path2D(), marks: new Path2D(), skipped: new Path2D() };
  #box = [0, 0, 1, 1];
  #highlight = new Path2D();
  /** @type {Pin[]} */
  #pins = [];
  #frame = 0;

  /** @type {(view: import("./engine.js").View | undefined, pins: Pin[]) => void} */
  show(view, pins) {
    if (view === this.view) return;
    this.view = view;
    this.#pins = pins.slice(0, MOST_PINS).reverse();
    this.outlines = view ? outlinesOf(view) : [];
    const box = boxOf(view?.size ?? [1, 1], this.outlines);
    // A camera that was moved stays where it is, unless the drawing has moved from under it.
    this.#isFitted ||= box.some((side, index) => Math.abs(side - this.#box[index]) > 0.05 * (box[2] - box[0]));
    this.#box = box;
    this.#paths = {
      material: new Path2D(view?.material),
      cuts: new Path2D(view?.cuts),
      marks: new Path2D(view?.marks),
      // A program may leave out its marks too.
      skipped: pathOf(this.outlines.filter(({ role }) => role === "skip" || (role === "mark" && !view?.marks))),
    };
    this.highlight(() => false);
  }

  /** @param {(outline: import("./outlines.js").Outline, index: number) => boolean} isChosen */
  highlight(isChosen) {
    this.#highlight = pathOf(this.outlines.filter(isChosen));
    this.redraw();
  }

  fit() {
    this.#isFitted = true;
    this.redraw();
  }

  /** @param {Picture["camera"]} camera */
  moveTo(camera) {
    const fitted = this.#fitted().zoom;
    this.camera = { ...camera, zoom: Math.min(Math.max(camera.zoom, fitted / 4), fitted * 2000) };
    this.#isFitted = false;
    this.redraw();
  }

  /** @type {(x: number, y: number) => void} */
  closeIn(x, y) {
    this.moveTo({ x, y, zoom: 5 * this.#fitted().zoom });
  }

  /** @type {(clientX: number, clientY: number) => {x: number, y: number}} */
  pointAt(clientX, clientY) {
    const { left, top, width, height } = canvas.getBoundingClientRect();
    const { x, y, zoom } = this.camera;
    return { x: x + (clientX - left - width / 2) / zoom, y: y + (clientY - top - height / 2) / zoom };
  }

  redraw() {
    cancelAnimationFrame(this.#frame);
    if (this.#isFitted) this.camera = this.#fitted();
    this.#frame = requestAnimationFrame(() => this.#draw());
  }

  #fitted() {
    const [left, top, right, bottom] = this.#box;
    const [width, height] = [right - left, bottom - top].map((side) => Math.max(side, 1e-3));
    const [across, down] = [canvas.clientWidth, canvas.clientHeight].map((side) => Math.max(side - 2 * MARGIN_PX, 1));
    return { x: (left + right) / 2, y: (top + bottom) / 2, zoom: Math.min(across / width, down / height) };
  }

  #draw() {
    const ratio = window.devicePixelRatio;
    const { x, y, zoom } = this.camera;
    canvas.width = canvas.clientWidth * ratio;
    canvas.height = canvas.clientHeight * ratio;
    const scale = zoom * ratio;
    brush.setTransform(scale, 0, 0, scale, canvas.width / 2 - x * scale, canvas.height / 2 - y * scale);
    brush.lineJoin = "round";
    /** @type {(path: Path2D, color: string, px: number, dashes?: number[]) => void} */
    const stroke = (path, color, px, dashes = []) => {
      brush.strokeStyle = themeColor(color);
      brush.lineWidth = px / zoom;
      brush.setLineDash(dashes.map((dash) => dash / zoom));
      brush.stroke(path);
    };
    brush.fillStyle = themeColor("material");
    brush.fill(this.#paths.material);
    stroke(this.#highlight, "highlight", 8);
    stroke(this.#paths.skipped, "skip", 1.2, [4, 4]);
    stroke(this.#paths.marks, "mark", 1.5);
    stroke(this.#paths.cuts, "cut", 1.6);

    brush.setTransform(ratio, 0, 0, ratio, canvas.width / 2, canvas.height / 2);
    for (const pin of this.#pins) drawPin((pin.x - x) * zoom, (pin.y - y) * zoom, pin);
  }
}

/**
 * A ring round the place, which leaves it in sight, with the finding's letter beside it.
 * @type {(x: number, y: number, pin: Pin) => void}
 */
function drawPin(x, y, { severity, letter }) {
  brush.strokeStyle = brush.fillStyle = themeColor(severity);
  brush.lineWidth = 2;
  brush.beginPath();
  brush.arc(x, y, 9, 0, 2 * Math.PI);
  brush.stroke();
  brush.beginPath();
  brush.arc(x + 13, y - 13, 8.5, 0, 2 * Math.PI);
  brush.fill();
  brush.fillStyle = "#fff";
  brush.font = "600 11px system-ui, sans-serif";
  brush.textAlign = "center";
  brush.fillText(letter, x + 13, y - 9);
}

export const picture = new Picture();
new ResizeObserver(() => picture.redraw()).observe(byId("picture"));
