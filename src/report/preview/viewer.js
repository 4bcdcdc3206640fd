// @ts-check
"use strict";

/** More joints or teeth of the deviation comb than this in view would only blur the picture. */
const MOST_MARKS = 30000;
/** The height in px to which the tolerance is magnified. */
const TOOTH_PX = 16;
/** While the view moves, the last picture is stretched; it is drawn anew after this many ms of rest. */
const REST_MS = 90;
/** A number or an arrow keeps a square of this many px to itself. */
const LABEL_PX = 34;
/** Playing a whole job takes this many ms. */
const PLAY_MS = 15000;

/** @param {string} id */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));
/** @param {string} id */
const isOn = (id) => /** @type {HTMLInputElement} */ (byId(id)).checked;
/** @param {string | undefined} text */
const numbers = (text) => Float64Array.from((text ?? "").split(" ").filter(Boolean), Number);
/** @param {string} selector */
const all = (selector) => [.../** @type {NodeListOf<HTMLInputElement>} */ (document.querySelectorAll(selector))];
/** @param {string} name */
const color = (name) => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);

const canvas = /** @type {HTMLCanvasElement} */ (byId("view"));
const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
const [middleX, middleY, width, height, tolerance] = numbers(canvas.dataset.frame);
const groups = all("[data-pins]").map((box) => ({ box, severity: box.dataset.severity ?? "", pins: numbers(box.dataset.pins) }));
const material = new Path2D(byId("material").dataset.path);
const holds = numbers(byId("holds").dataset.places);
const progress = /** @type {HTMLInputElement} */ (byId("progress"));
const layers = all(".layer").map((box) => ({
  box,
  input: new Path2D(box.dataset.input),
  lines: new Path2D(box.dataset.lines),
  arcs: new Path2D(box.dataset.arcs),
  marks: new Path2D(box.dataset.marks),
  ends: numbers(box.dataset.ends),
  joints: numbers(box.dataset.joints),
  comb: numbers(box.dataset.comb),
}));

/** The job's paths. `from` is how far the head has gone, in cuts and travel, when one starts. */
const steps = (byId("player").dataset.steps ?? "").split(";").filter(Boolean).map((text) => {
  const [values, data, via] = text.split("|");
  const [x, y, endX, endY, arrowX, arrowY, heading, length, isMark] = numbers(values);
  return { x, y, endX, endY, arrowX, arrowY, heading, length, isMark, data, via: numbers(via), from: 0 };
});
/**
 * The straight legs that lead to a step from the one before.
 * @param {number} index
 */
function travelTo(index) {
  if (index === 0) return [];
  const [before, step] = [steps[index - 1], steps[index]];
  const way = [before.endX, before.endY, ...step.via, step.x, step.y];
  return Array.from({ length: way.length / 2 - 1 }, (_, leg) => {
    const [x, y, endX, endY] = way.slice(2 * leg, 2 * leg + 4);
    return { x, y, endX, endY, length: Math.hypot(endX - x, endY - y) };
  });
}
let wholeWay = 0;
steps.forEach((step, index) => {
  step.from = travelTo(index).reduce((sum, leg) => sum + leg.length, wholeWay);
  wholeWay = step.from + step.length;
});
const starts = Float64Array.from(steps.flatMap((step) => [step.x, step.y]));
const arrows = Float64Array.from(steps.flatMap((step) => [step.arrowX, step.arrowY]));
let player = 0;

/** The point at the canvas's centre, in mm from the drawing's middle with y down, and px to a mm. */
const view = { x: 0, y: 0, zoom: 1 };
let drawn = { ...view };
let drawnSize = [0, 0];
let redraw = 0;
/** Until the view is moved, it follows the size of the window. */
let isFitted = true;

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
  drawnSize = [canvas.clientWidth, canvas.clientHeight];
  [canvas.width, canvas.height] = drawnSize.map((side) => side * ratio);
  const shown = layers.filter((layer) => layer.box.checked);
  const scale = view.zoom * ratio;
  context.setTransform(scale, 0, 0, scale, canvas.width / 2 - view.x * scale, canvas.height / 2 - view.y * scale);
  context.lineJoin = "bevel";
  context.fillStyle = color("material");
  if (isOn("material")) context.fill(material);
  const reached = Number(progress.value) < 1 ? Number(progress.value) * wholeWay : Infinity;
  for (const part of /** @type {const} */ (["input", "marks", "lines", "arcs"])) {
    if (part === "input" && !isOn("input")) continue;
    context.globalAlpha = reached < Infinity ? 0.22 : 1;
    context.strokeStyle = color(part);
    context.lineWidth = (part === "input" ? 5 : 1.4) / view.zoom;
    for (const layer of shown) context.stroke(layer[part]);
  }
  context.globalAlpha = 1;
  const started = steps.filter((step) => step.from <= reached).length;
  if (reached < Infinity) drawDone(started, reached);
  if (isOn("travel")) drawTravel(started, reached);
  context.setTransform(ratio, 0, 0, ratio, 0, 0);
  drawMarks(shown);
  drawStarts(started);
  drawPins();
  byId("step").textContent = `path ${started} of ${steps.length}`;
  drawn = { ...view };
}

/**
 * What has been cut when the head has gone as far as `reached`.
 * @param {number} started
 * @param {number} reached
 */
function drawDone(started, reached) {
  context.lineWidth = 2.4 / view.zoom;
  for (const step of steps.slice(0, started)) {
    context.strokeStyle = color(step.isMark ? "marks" : "lines");
    context.setLineDash(reached < step.from + step.length ? [reached - step.from, 2 * step.length] : []);
    context.stroke(new Path2D(step.data));
  }
  context.setLineDash([]);
}

/**
 * @param {number} started
 * @param {number} reached
 */
function drawTravel(started, reached) {
  context.strokeStyle = color("travel");
  context.lineWidth = 0.8 / view.zoom;
  context.beginPath();
  for (let i = 1; i <= started && i < steps.length; i++) {
    let left = reached - steps[i - 1].from - steps[i - 1].length;
    for (const { x, y, endX, endY, length } of travelTo(i)) {
      const share = Math.min(Math.max(left / (length || 1), 0), 1);
      context.moveTo(x, y);
      context.lineTo(x + (endX - x) * share, y + (endY - y) * share);
      left -= length;
    }
  }
  context.stroke();
}

/**
 * The start, number and direction of each path that has been started, where there is room.
 * @param {number} started
 */
function drawStarts(started) {
  const taken = new Set();
  /** @type {(kind: string, x: number, y: number) => boolean} */
  const hasRoom = (kind, x, y) => taken.size < taken.add(`${kind}${Math.round(x / LABEL_PX)} ${Math.round(y / LABEL_PX)}`).size;
  context.fillStyle = color("travel");
  context.font = "12px system-ui, sans-serif";
  eachInView(starts.subarray(0, 2 * started), 2, (x, y, i) => {
    if (isOn("travel")) context.fillRect(x - 2.5, y - 2.5, 5, 5);
    if (isOn("order") && hasRoom("number", x, y)) context.fillText(String(i / 2 + 1), x + 5, y - 5);
  });
  eachInView(arrows.subarray(0, isOn("order") ? 2 * started : 0), 2, (x, y, i) => {
    const { heading, length } = steps[i / 2];
    if (length * view.zoom < 1.5 * LABEL_PX || !hasRoom("arrow", x, y)) return;
    context.beginPath();
    for (const turn of [0, 2.4, -2.4]) context.lineTo(x + 6 * Math.cos(heading + turn), y + 6 * Math.sin(heading + turn));
    context.fill();
  });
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
  context.fillStyle = color("holds");
  if (isOn("holds")) eachInView(holds, 2, (x, y) => context.fillRect(x - 4, y - 4, 8, 8));
  context.fillStyle = color("error");
  for (const { ends } of isOn("ends") ? shown : []) eachInView(ends, 2, (x, y) => context.fillRect(x - 3, y - 3, 6, 6));
}

/** The worst are drawn last, on top. */
function drawPins() {
  context.lineWidth = 2;
  for (const { box, severity, pins } of [...groups].reverse()) {
    /** @type {HTMLElement} */ (box.closest("details")).hidden = !isOn(severity);
    if (!box.checked || !isOn(severity)) continue;
    context.strokeStyle = color(severity);
    eachInView(pins, 2, (x, y) => {
      context.beginPath();
      context.arc(x, y, severity === "note" ? 6 : 9, 0, 2 * Math.PI);
      context.stroke();
    });
  }
}

function pause() {
  cancelAnimationFrame(player);
  player = 0;
  byId("play").textContent = "Play";
}

function play() {
  const began = performance.now() - (Number(progress.value) % 1) * PLAY_MS;
  const frame = () => {
    progress.value = String((performance.now() - began) / PLAY_MS);
    draw();
    if (Number(progress.value) < 1) player = requestAnimationFrame(frame);
    else pause();
  };
  byId("play").textContent = "Pause";
  frame();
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
  isFitted = false;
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
  isFitted = false;
  showScale();
  draw();
}

function fit() {
  const room = Math.min(canvas.clientWidth / (width || tolerance), canvas.clientHeight / (height || tolerance));
  jump(0, 0, 0.9 * room || 1);
  isFitted = true;
}

function resized() {
  // An observer also reports the first size, which may be drawn already.
  if (canvas.clientWidth === drawnSize[0] && canvas.clientHeight === drawnSize[1]) return;
  if (isFitted) fit();
  else draw();
}

const stage = byId("stage");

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
for (const button of all(".finding")) {
  const [x, y] = numbers(button.dataset.at);
  button.addEventListener("click", () => jump(x, y, Math.max(view.zoom, canvas.clientWidth / 6)));
}
byId("findings").hidden = groups.length === 0;
for (const element of all(".parts")) element.hidden = !byId("verdict").textContent;
for (const element of all(".job")) element.hidden = steps.length === 0;
if (byId("verdict").textContent) all("#joints")[0].checked = false;
byId("play").addEventListener("click", () => (player ? pause() : play()));
progress.addEventListener("input", () => {
  pause();
  draw();
});
byId("fit").addEventListener("click", fit);
document.addEventListener("change", draw);
// In a frame, this script may run before the stage has a size, and the window then gets no resize event.
new ResizeObserver(resized).observe(stage);
fit();
