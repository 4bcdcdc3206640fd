// The list of several drawings, the worst first.

import { verdictOf } from "./answers.js";
import { button, byId, element } from "./dom.js";
import { themeColor } from "./picture.js";
import { VERDICTS, verdictText } from "./verdict.js";

const THUMBNAIL_PX = 88;

/** @typedef {Record<"show" | "save" | "close", (drawing: import("./drawing.js").Drawing) => void>} ListActions */

/**
 * Rows are kept while answers come in, as a click is lost if its button is replaced before it ends.
 * @type {WeakMap<import("./drawing.js").Drawing, {row: HTMLElement, drawn?: import("./engine.js").View}>}
 */
const listRows = new WeakMap();

/** @type {(drawing: import("./drawing.js").Drawing, actions: ListActions) => HTMLElement} */
function listRow(drawing, { show, save, close }) {
  const size = String(THUMBNAIL_PX);
  const name = element("div", {}, element("span", {}, drawing.path), element("small", {}));
  return element(
    "li",
    {},
    button({ class: "show" }, () => show(drawing), element("canvas", { width: size, height: size }), name),
    button({ class: "save", "aria-label": `Download ${drawing.path}`, title: "Download just this one" }, () => save(drawing), "↓"),
    button({ class: "close", "aria-label": `Remove ${drawing.path}`, title: "Remove it from the list" }, () => close(drawing), "×"),
  );
}

/** @type {(canvas: HTMLCanvasElement | null, view: import("./engine.js").View | undefined) => void} */
function drawThumbnail(canvas, view) {
  const pen = canvas?.getContext("2d");
  pen?.reset();
  if (!pen || !view) return;
  const zoom = (THUMBNAIL_PX - 4) / Math.max(...view.size, 1e-3);
  pen.setTransform(zoom, 0, 0, zoom, THUMBNAIL_PX / 2, THUMBNAIL_PX / 2);
  pen.lineWidth = 1.5 / zoom;
  pen.strokeStyle = themeColor("soft");
  for (const { data } of view.paths) pen.stroke(new Path2D(data));
}

/** @type {(drawings: import("./drawing.js").Drawing[], shown: import("./drawing.js").Drawing, maySave: (drawing: import("./drawing.js").Drawing) => boolean, actions: ListActions) => void} */
export function showList(drawings, shown, maySave, actions) {
  byId("files").hidden = drawings.length < 2;
  const wanted = byId("filter").value.toLowerCase();
  const rowOf = (/** @type {import("./drawing.js").Drawing} */ drawing) => {
    const known = listRows.get(drawing) ?? { row: listRow(drawing, actions) };
    const { row } = known;
    const [verdict, view] = [verdictOf(drawing), drawing.answer?.view ?? undefined];
    if (known.drawn !== view) drawThumbnail(row.querySelector("canvas"), view);
    listRows.set(drawing, { row, drawn: view });
    row.className = verdict;
    row.hidden = !`${drawing.path} ${verdictText(verdict)}`.toLowerCase().includes(wanted);
    row.querySelector(".show")?.setAttribute("aria-pressed", String(drawing === shown));
    row.querySelector(".save")?.toggleAttribute("disabled", !maySave(drawing));
    row.querySelector("small")?.replaceChildren(verdictText(verdict));
    return { row, rank: VERDICTS.indexOf(verdict) };
  };
  const rows = drawings.length < 2 ? [] : drawings.map(rowOf).sort((a, b) => a.rank - b.rank).map(({ row }) => row);
  const list = byId("list");
  if (rows.length !== list.children.length || rows.some((row, index) => row !== list.children[index])) list.replaceChildren(...rows);
  const ready = drawings.filter((drawing) => verdictOf(drawing) === "ready").length;
  byId("tally").textContent = `${ready} of ${drawings.length} ready`;
}
