// The first question: is the size right?

import { button, byId, element, refill } from "./dom.js";
import { MM_PER, inUnit, parsedLength, sizeText } from "./lengths.js";
import { settings } from "./settings.js";
import { UNIT_NAMES, plainly } from "./words.js";

/** A reading is offered if it makes the longest side this many mm. */
const LIKELY_MM = [8, 3200];
/** Those of Illustrator, of old Inkscape, and of browsers. */
const USUAL_DPI = ["72", "90", "96"];

/** @typedef {{words: string[], name: string, size: number[]}} Reading */

/**
 * The sizes that the file may mean, if it leaves a doubt. The first is the one that it is read at.
 * @param {NonNullable<import("./drawing.js").Drawing["asRead"]>} asRead
 * @returns {Reading[]}
 */
function readings({ report, view }) {
  const doubt = report.findings.find(({ kind }) => kind === "units");
  if (!doubt) return [];
  const inPx = report.units.startsWith("px") ? USUAL_DPI.map((dpi) => ["--dpi", dpi]) : [];
  const usual = [...inPx, ...["mm", "in", "cm"].map((unit) => ["--units", unit])];
  /** @param {string[]} words */
  const reading = ([flag, value]) => {
    const factor = flag === "--dpi" ? MM_PER.in / Number(value) / view.mmPerPx : MM_PER[value] / view.mmPerNumber;
    return { words: [flag, value], name: flag === "--dpi" ? `at ${value} dpi` : `in ${UNIT_NAMES[value]}`, size: report.size_mm.map((side) => side * factor) };
  };
  /** @type {(a: number[], b: number[]) => boolean} */
  const isSame = (a, b) => Math.abs(Math.max(...a) / Math.max(...b) - 1) < 1e-6;
  const asItIs = usual.map(reading).find(({ size }) => isSame(size, report.size_mm));
  const likely = usual.map(reading).filter(({ size }) => Math.max(...size) >= LIKELY_MM[0] && Math.max(...size) <= LIKELY_MM[1]);
  const all = [asItIs ?? { words: [], name: "as the file says", size: report.size_mm }, ...(doubt.fix ? [reading(doubt.fix)] : []), ...likely];
  return all.filter(({ size }, index) => all.findIndex((other) => isSame(other.size, size)) === index);
}

/** @type {(drawing: import("./drawing.js").Drawing, changed: () => void) => void} */
export function showSize(drawing, changed) {
  if (!drawing.job) return;
  const { size_mm: size, units } = drawing.job.report;
  byId("size").textContent = sizeText(size, settings.unit);
  const isChosen = drawing.decided("unit") ?? drawing.decided("size");
  byId("size-reason").textContent = isChosen ? "As you have set it." : plainly(units.startsWith("from") ? "as the file says" : units);
  const field = byId("width");
  if (document.activeElement !== field && field.getAttribute("aria-invalid") !== "true") field.value = inUnit(size[0], settings.unit);
  showPages(drawing);

  const offered = drawing.asRead ? readings(drawing.asRead) : [];
  const chosen = drawing.decided("size") ? undefined : (drawing.decided("unit")?.words ?? offered[0]?.words);
  /** @param {Reading} reading */
  const choice = ({ words, name, size }) => {
    const choose = () => {
      if (words.length > 0) drawing.decide({ topic: "unit", label: `Read ${name}`, words });
      else drawing.retract("unit", "size");
      changed();
    };
    const attributes = { "data-key": name, "aria-pressed": String(words.join() === chosen?.join()) };
    return button(attributes, choose, element("b", {}, sizeText(size, settings.unit)), element("small", {}, `if drawn ${name}`));
  };
  byId("doubt").hidden = offered.length < 2;
  refill("readings", offered.map(choice));
}

/** @param {import("./drawing.js").Drawing} drawing */
function showPages(drawing) {
  const report = drawing.job?.report;
  const count = report?.input_format === "PDF" ? 1 + (report.left_out.page ?? 0) : 1;
  byId("pages").hidden = count < 2;
  byId("page").replaceChildren(...Array.from({ length: count }, (_, index) => element("option", { value: String(index + 1) }, `${index + 1} of ${count}`)));
  byId("page").value = drawing.decided("--page")?.words[1] ?? "1";
}

/**
 * Takes the width that was typed, once it is whole. It is kept as a scale, so that skipping an outline changes no other's size.
 * @param {import("./drawing.js").Drawing} drawing
 */
export function readWidth(drawing) {
  const width = parsedLength(byId("width").value, settings.unit);
  byId("width").setAttribute("aria-invalid", String(!(width > 0)));
  if (!(width > 0) || !drawing.job) return;
  const scale = Number(((drawing.job.scale * width) / drawing.job.report.size_mm[0]).toPrecision(10));
  const label = `Scaled to ${Number((100 * scale).toPrecision(4))}%`;
  drawing.decide({ topic: "size", label, words: ["--scale", String(scale)] });
}
