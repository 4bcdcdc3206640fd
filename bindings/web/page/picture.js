// Draws a job on the canvas. Its coordinates are mm from the job's middle, y down.

import { arcsOf } from "./arcs.js";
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
export const themeColor = (name) => getComputedStyle(canvas).getPropertyValue(`--${name}`);
const darkScheme = matchMedia("(prefers-color-scheme: dark)");

/** A drawing's own colour, unless that could not be seen on the table. @param {string} color */
function legible(color) {
  const [red, green, blue] = [1, 3, 5].map((at) => parseInt(color.slice(at, at + 2), 16) / 255);
  const lightness = 0.3 * red + 0.59 * green + 0.11 * blue;
  const isGrey = Math.max(red, green, blue) - Math.min(red, green, blue) < 0.1;
  if (darkScheme.matches ? lightness > 0.4 : lightness < 0.7) return color;
  return isGrey ? themeColor("ink") : `color-mix(in srgb, ${color} 45%, ${themeColor("ink")})`;
}

/** Strokes of no length, which a round cap makes dots of. @param {string} places */
const dotsOf = (places) => new Path2D(places.replace(/(\S+) (\S+) ?/g, "M$1 $2l1e-4 0"));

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
  /** @type {import("./arcs.js").Arc[]} */
  arcs = [];
  /** Whether it shows the arcs with their joints over the original, or else the colours and roles. */
  showsArcs = false;
  /** @type {Record<string, Path2D>} */
  #paths = {};
  /** @type {{path: Path2D, color: string, isMark: boolean}[]} */
  #work = [];
  #box = [0, 0, 1, 1];
  #highlight = new Path2D();
  /** @type {Pin[]} */
  #pins = [];
  #frame = 0;

  /** @type {(view: import("./engine.js").View | undefined, pins: Pin[]) => void} */
  show(view, pins) {
    this.#pins = pins.slice(0, MOST_PINS).reverse();
    if (view === this.view) return this.redraw();
    this.view = view;
    this.arcs = arcsOf(view);
    this.outlines = view ? outlinesOf(view) : [];
    const box = boxOf(view?.size ?? [1, 1], this.outlines);
    // A camera that was moved stays where it is, unless the drawing has moved from under it.
    this.#isFitted ||= box.some((side, index) => Math.abs(side - this.#box[index]) > 0.05 * (box[2] - box[0]));
    this.#box = box;
    this.#paths = {
      material: new Path2D(view?.material),
      original: this.outlines.length > 0 ? pathOf(this.outlines) : new Path2D(view?.original),
      lines: new Path2D(view?.lines),
      bends: new Path2D(view?.bends),
      joints: dotsOf(view?.joints ?? ""),
      holds: dotsOf(view?.holds ?? ""),
      // A program may leave out its marks too.
      skipped: pathOf(this.outlines.filter(({ role }) => role === "skip" || (role === "mark" && !view?.paths.some(({ isMark }) => isMark)))),
    };
    this.#work = view?.paths.map(({ data, color, isMark }) => ({ path: new Path2D(data), color, isMark })) ?? [];
    this.highlight(() => false);
  }

  /** @param {(outline: import("./outlines.js").Outline, index: number) => boolean} isChosen */
  highlight(isChosen) {
    this.#highlight = pathOf(this.outlines.filter(isChosen));
    this.redraw();
  }

  /** @param {import("./arcs.js").Arc} arc */
  highlightArc({ x, y, radius, from, sweep }) {
    this.#highlight = new Path2D();
    this.#highlight.arc(x, y, radius, from, from + sweep);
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
    if (!this.view) return;
    brush.lineJoin = brush.lineCap = "round";
    /** @type {(path: Path2D, color: string, px: number, dashes?: number[]) => void} */
    const stroke = (path, color, px, dashes = []) => {
      brush.strokeStyle = color;
      brush.lineWidth = px / zoom;
      brush.setLineDash(dashes.map((dash) => dash / zoom));
      brush.stroke(path);
    };
    brush.fillStyle = themeColor("material");
    brush.fill(this.#paths.material);
    stroke(this.#highlight, themeColor("highlight"), 9);
    if (this.showsArcs) {
      stroke(this.#paths.original, themeColor("original"), 6);
      stroke(this.#paths.lines, themeColor("ink"), 1.6);
      stroke(this.#paths.bends, themeColor("accent"), 1.8);
      stroke(this.#paths.joints, themeColor("ink"), 5);
    } else {
      stroke(this.#paths.skipped, themeColor("skip"), 1, [7, 7]);
      for (const { path, color, isMark } of this.#work) stroke(path, legible(color), isMark ? 1.8 : 2, isMark ? [0.1, 3.6] : []);
    }
    stroke(this.#paths.holds, themeColor("holds"), 8);
    brush.setLineDash([]);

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
  brush.fillStyle = themeColor("on-color");
  brush.font = "600 11px system-ui, sans-serif";
  brush.textAlign = "center";
  brush.fillText(letter, x + 13, y - 9);
}

export const picture = new Picture();
new ResizeObserver(() => picture.redraw()).observe(byId("picture"));
darkScheme.addEventListener("change", () => picture.redraw());
