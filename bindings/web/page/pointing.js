// The mouse, fingers and keys on the picture: they pan, zoom, and pick an outline.

import { nearestArc } from "./arcs.js";
import { byId } from "./dom.js";
import { inUnit } from "./lengths.js";
import { NEXT_ROLE, ROLE_WORDS, hitOn, nearestOutline } from "./outlines.js";
import { picture } from "./picture.js";
import { settings } from "./settings.js";

/** How near to an outline the mouse and a finger have to be, and how far a click may slip, in px. */
const MOUSE_REACH_PX = 9;
const FINGER_REACH_PX = 20;
const SLIP_PX = 5;
const ZOOM_STEP = 1.5;

/** @param {(hit: import("./outlines.js").Hit) => void} pick */
export function listenToPicture(pick) {
  const surface = byId("picture");
  /** @type {Map<number, PointerEvent>} Those that are down, where each was last. */
  const pointers = new Map();
  let travelled = 0;
  /** The outline that the keyboard is on. */
  let current = -1;

  /** @param {PointerEvent} event */
  const reachOf = ({ pointerType }) => (pointerType === "touch" ? FINGER_REACH_PX : MOUSE_REACH_PX) / picture.camera.zoom;

  /** @param {PointerEvent} event */
  function hitBy(event) {
    const { x, y } = picture.pointAt(event.clientX, event.clientY);
    return nearestOutline(picture.outlines, x, y, reachOf(event));
  }

  /** @type {(index: number | undefined, how: string) => void} */
  function pointOut(index, how) {
    const role = picture.outlines[index ?? -1]?.role;
    if (!role && byId("tip").hidden) return;
    picture.highlight((_, other) => other === index);
    surface.style.cursor = role ? "pointer" : "";
    byId("tip").hidden = !role;
    byId("tip").textContent = role ? `This outline is ${ROLE_WORDS[role]}. ${how} to have it ${ROLE_WORDS[NEXT_ROLE[role]]}.` : "";
  }

  /** @param {import("./arcs.js").Arc | undefined} arc */
  function tellRadius(arc) {
    if (!arc) return pointOut(undefined, "");
    picture.highlightArc(arc);
    const length = (/** @type {number} */ mm) => `${inUnit(mm, settings.unit, 3)} ${settings.unit}`;
    const isCircle = arc.sweep > 6.283;
    byId("tip").hidden = false;
    byId("tip").textContent = `${isCircle ? "A circle" : "An arc"} of radius ${length(arc.radius)}${isCircle ? `, diameter ${length(2 * arc.radius)}` : ""}`;
  }

  /** Where the arcs are shown, pointing only asks. @param {PointerEvent} event */
  function pointAt(event) {
    if (!picture.showsArcs) return pointOut(hitBy(event)?.index, "Click");
    const { x, y } = picture.pointAt(event.clientX, event.clientY);
    tellRadius(nearestArc(picture.arcs, x, y, reachOf(event)));
  }

  /** @type {(factor: number, fixed?: {x: number, y: number}) => void} */
  function zoomBy(factor, fixed = picture.camera) {
    const { x, y, zoom } = picture.camera;
    picture.moveTo({ x: fixed.x + (x - fixed.x) / factor, y: fixed.y + (y - fixed.y) / factor, zoom: zoom * factor });
  }

  /** @type {(before: PointerEvent, now: PointerEvent) => void} */
  function drag(before, now) {
    const [right, down] = [now.clientX - before.clientX, now.clientY - before.clientY];
    travelled += Math.hypot(right, down);
    const other = [...pointers.values()].find(({ pointerId }) => pointerId !== now.pointerId);
    if (other) {
      /** @param {PointerEvent} finger */
      const apart = (finger) => Math.max(Math.hypot(finger.clientX - other.clientX, finger.clientY - other.clientY), 1);
      zoomBy(apart(now) / apart(before), picture.pointAt(other.clientX, other.clientY));
    } else if (travelled > SLIP_PX) {
      const { x, y, zoom } = picture.camera;
      picture.moveTo({ x: x - right / zoom, y: y - down / zoom, zoom });
    }
  }

  surface.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    travelled = pointers.size > 0 ? Infinity : 0;
    pointers.set(event.pointerId, event);
    surface.setPointerCapture(event.pointerId);
  });
  surface.addEventListener("pointermove", (event) => {
    const before = pointers.get(event.pointerId);
    if (!before) return pointAt(event);
    pointers.set(event.pointerId, event);
    drag(before, event);
  });
  surface.addEventListener("pointerup", (event) => {
    const isClick = pointers.delete(event.pointerId) && travelled <= SLIP_PX;
    if (isClick && picture.showsArcs) return pointAt(event);
    const hit = isClick && hitBy(event);
    pointOut(undefined, "");
    if (hit) pick(hit);
  });
  surface.addEventListener("pointercancel", (event) => pointers.delete(event.pointerId));
  surface.addEventListener("blur", () => pointOut(undefined, ""));
  // A finger leaves as soon as it has asked.
  surface.addEventListener("pointerleave", ({ pointerType }) => pointerType === "touch" || pointOut(undefined, ""));
  surface.addEventListener("wheel", (event) => {
    event.preventDefault();
    zoomBy(ZOOM_STEP ** (-Math.sign(event.deltaY) * Math.min(Math.abs(event.deltaY) / 150, 1)), picture.pointAt(event.clientX, event.clientY));
  }, { passive: false });
  surface.addEventListener("keydown", (event) => {
    const count = (picture.showsArcs ? picture.arcs : picture.outlines).length;
    const step = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 }[event.key];
    if (step && count > 0) {
      current = (Math.max(current, step < 0 ? 0 : -1) + step + count) % count;
      if (picture.showsArcs) tellRadius(picture.arcs[current]);
      else pointOut(current, "Press Enter");
    } else if (event.key === "Enter" && !picture.showsArcs && picture.outlines[current]) {
      pointOut(undefined, "");
      pick(hitOn(picture.outlines, current));
    } else {
      return;
    }
    event.preventDefault();
  });
  byId("zoom-in").addEventListener("click", () => zoomBy(ZOOM_STEP));
  byId("zoom-out").addEventListener("click", () => zoomBy(1 / ZOOM_STEP));
  byId("zoom-fit").addEventListener("click", () => picture.fit());
}
