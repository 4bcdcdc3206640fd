// @ts-check
"use strict";

/** More joints or teeth of the deviation comb than this in view would only blur the picture. */
const MOST_MARKS = 30000;
/** The height in px to which the tolerance is magnified. */
const TOOTH_PX = 16;
/** While the view moves, the last picture is stretched; it is drawn anew after this many ms of rest. */
const REST_MS = 90;

/** @param {string} id */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));
/** @param {string} id */
const isOn = (id) => /** @type {HTMLInputElement} */ (byId(id)).checked;
/** @param {string | undefined} text */
const numbers = (text) => Float64Array.from((text ?? "").split(" ").filter(Boolean), Number);
/** @param {string} name */
const color = (name) => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);

const canvas = /** @type {HTMLCanvasElement} */ (byId("view"));
const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
const [middleX, middleY, width, height, tolerance] = numbers(canvas.dataset.frame);
const pins = numbers(byId("findings").dataset.pins);
const layers = [.../** @type {NodeListOf<HTMLInputElement>} */ (document.querySelectorAll(".layer"))].map((box) => ({
  box,
  input: new Path2D(box.dataset.input),
  lines: new Path2D(box.dataset.lines),
  arcs: new Path2D(box.dataset.arcs),
  joints: numbers(box.dataset.joints),
  comb: numbers(box.dataset.comb),
}));

/** The point at the canvas's centre, in mm from the drawing's middle with y down, and px to a mm. */
const view = { x: 0, y: 0, zoom: 1 };
let drawn = { ...view };
let redraw = 0;

/**
 * Calls `mark` with the place in px and the index of each point in view, unless there are too many.
 * @param {Float64Array} points
 * @param {number} stride
 * @param {(x: number, y: number, index: number) => void} mark
 */
function eachInView(points, stride, mark) {
  const [right, bottom] = [canvas.clientWidth, canvas.clientHeight];
  const seen = [];
  for (let i = 0; i < points.length; i += stride) {
    const x = (points[i] - view.x) * view.zoom + right / 2;
    const y = (points[i + 1] - view.y) * view.zoom + bottom / 2;
    if (x >= 0 && x <= right && y >= 0 && y <= bottom) seen.push([x, y, i]);
  }
  const step = Math.ceil(seen.length / MOST_MARKS);
  for (let i = 0; i < seen.length; i += step) mark(seen[i][0], seen[i][1], seen[i][2]);
  return seen.length;
}

function draw() {
  const ratio = window.devicePixelRatio;
  canvas.style.transform = "";
  canvas.width = canvas.clientWidth * ratio;
  canvas.height = canvas.clientHeight * ratio;
  const shown = layers.filter((layer) => layer.box.checked);
  const scale = view.zoom * ratio;
  context.setTransform(scale, 0, 0, scale, canvas.width / 2 - view.x * scale, canvas.height / 2 - view.y * scale);
  context.lineJoin = "bevel";
  for (const part of /** @type {const} */ (["input", "lines", "arcs"])) {
    if (part === "input" && !isOn("input")) continue;
    context.strokeStyle = color(part);
    context.lineWidth = (part === "input" ? 5 : 1.4) / view.zoom;
    for (const layer of shown) context.stroke(layer[part]);
  }
  context.setTransform(ratio, 0, 0, ratio, 0, 0);
  drawMarks(shown);
  drawn = { ...view };
}

/** @param {typeof layers} shown */
function drawMarks(shown) {
  context.strokeStyle = color("deviation");
  context.fillStyle = color("lines");
  context.lineWidth = 1;
  for (const { comb, joints } of shown) {
    if (isOn("deviation")) {
      eachInView(comb, 4, (x, y, i) => {
        context.beginPath();
        context.moveTo(x, y);
        context.lineTo(x + comb[i + 2] * TOOTH_PX, y + comb[i + 3] * TOOTH_PX);
        context.stroke();
      });
    }
    if (isOn("joints")) {
      const side = eachInView(joints, 2, () => {}) > MOST_MARKS / 10 ? 1 : 4;
      eachInView(joints, 2, (x, y) => context.fillRect(x - side / 2, y - side / 2, side, side));
    }
  }
  context.strokeStyle = color("finding");
  context.lineWidth = 2;
  eachInView(pins, 2, (x, y) => {
    context.beginPath();
    context.arc(x, y, 9, 0, 2 * Math.PI);
    context.stroke();
  });
}

function showScale() {
  const longest = 160 / view.zoom;
  const power = 10 ** Math.floor(Math.log10(longest));
  const length = power * ([5, 2].find((step) => step * power <= longest) ?? 1);
  byId("scale").style.width = `${length * view.zoom}px`;
  byId("scale").textContent = `${Number(length.toPrecision(1))} mm`;
  byId("magnification").textContent = `× ${Number((TOOTH_PX / (tolerance * view.zoom)).toPrecision(2))}`;
}

function moved() {
  const [x, y] = [(drawn.x - view.x) * view.zoom, (drawn.y - view.y) * view.zoom];
  canvas.style.transform = `translate(${x}px, ${y}px) scale(${view.zoom / drawn.zoom})`;
  showScale();
  clearTimeout(redraw);
  redraw = window.setTimeout(draw, REST_MS);
}

/**
 * @param {number} x
 * @param {number} y
 * @param {number} zoom
 */
function jump(x, y, zoom) {
  Object.assign(view, { x, y, zoom });
  showScale();
  draw();
}

function fit() {
  const room = Math.min(canvas.clientWidth / (width || tolerance), canvas.clientHeight / (height || tolerance));
  jump(0, 0, 0.9 * room);
}

const stage = /** @type {HTMLElement} */ (canvas.parentElement);
stage.style.overflow = "hidden";

/**
 * The pointer's offset from the centre, in px.
 * @param {MouseEvent} event
 */
function offset(event) {
  const box = stage.getBoundingClientRect();
  return [event.clientX - box.left - box.width / 2, event.clientY - box.top - box.height / 2];
}

stage.addEventListener("wheel", (event) => {
  event.preventDefault();
  const [x, y] = offset(event);
  const zoom = Math.min(view.zoom * Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.002)), 500 / tolerance);
  view.x += x / view.zoom - x / zoom;
  view.y += y / view.zoom - y / zoom;
  view.zoom = zoom;
  moved();
});
stage.addEventListener("pointerdown", (event) => stage.setPointerCapture(event.pointerId));
stage.addEventListener("pointermove", (event) => {
  if (event.buttons) {
    view.x -= event.movementX / view.zoom;
    view.y -= event.movementY / view.zoom;
    moved();
  }
  const [x, y] = offset(event);
  const place = [middleX + view.x + x / view.zoom, middleY - view.y - y / view.zoom];
  byId("position").textContent = `${place[0].toFixed(3)}, ${place[1].toFixed(3)} mm`;
});
for (const button of /** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll(".finding"))) {
  const [x, y] = numbers(button.dataset.at);
  button.addEventListener("click", () => jump(x, y, Math.max(view.zoom, canvas.clientWidth / 6)));
}
byId("findings").hidden = pins.length === 0;
byId("fit").addEventListener("click", fit);
document.addEventListener("change", draw);
window.addEventListener("resize", draw);
fit();
