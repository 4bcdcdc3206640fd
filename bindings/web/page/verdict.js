// The verdict, and the figures of a job.

import { button, byId, element, refill } from "./dom.js";
import { fixButton, groupsOf } from "./findings.js";
import { boundText, distanceText } from "./lengths.js";
import { settings } from "./settings.js";
import { plainly, titleOf } from "./words.js";

const VERDICTS = { ready: "Ready to cut", look: "Look before you cut", "not-ready": "Not ready to cut", failed: "Cannot be converted", working: "Working…" };

/** @param {import("./drawing.js").Drawing} drawing */
function verdictOf({ answer }) {
  if (!answer) return "working";
  if (!answer.report) return "failed";
  return answer.error ? "not-ready" : answer.report.verdict;
}

/**
 * @param {import("./drawing.js").Drawing} drawing
 * @param {string} missing What the user has to fill in first.
 * @param {() => void} changed
 */
export function showVerdict(drawing, missing, changed) {
  const verdict = verdictOf(drawing);
  const { error, report } = drawing.answer ?? {};
  const doubts = report ? groupsOf(report).filter(([first]) => first.severity !== "note") : [];
  const why = doubts.length > 0 ? titleOf(doubts[0][0]) : drawing.path;
  byId("to-findings").hidden = doubts.length === 0 || missing !== "";
  byId("to-findings").textContent = doubts.length > 1 ? `See all ${doubts.length}` : "See why";
  byId("banner").className = missing ? "waiting" : verdict;
  byId("verdict").textContent = missing ? "Waiting for a setting" : VERDICTS[verdict];
  byId("why").textContent = missing || (error ? `${drawing.path}: ${plainly(error)}` : why);
  // Such an error is in one entity, and the rest of the drawing may be sound.
  const mayPassOver = !report && /^(line|page|byte) \d.*: /.test(error ?? "") && !drawing.decided("--skip-invalid");
  refill("rescue", mayPassOver ? [fixButton(["--skip-invalid"], drawing, changed)] : []);
}

/** @param {import("./engine.js").Report | undefined} report */
export function showFigures(report) {
  if (!report) return refill("figures", []);
  const { parts, part_list: distinct = [], contours = 0, marks = 0, cut_length_mm: length = 0, time_s: seconds } = report;
  const repeats = distinct.length < (parts ?? 0) ? `, ${distinct.length} distinct` : "";
  const figures = parts === undefined
    ? [[report.arcs + report.circles, "arcs"], [report.lines, "lines"]]
    : [[parts, parts === 1 ? "part" : `parts${repeats}`], [contours - marks, contours - marks === 1 ? "pierce" : "pierces"], [distanceText(length, settings.unit), "of cut"]];
  if (seconds !== undefined) figures.push([`${Math.ceil(seconds / 60)} min`, "or so to run"]);
  figures.push([`≤ ${boundText(Math.max(report.deviation_mm, report.polygon_deviation_mm ?? 0, report.denoised_mm ?? 0), settings.unit)}`, "off the drawing, proven"]);
  refill("figures", figures.map(([value, name]) => element("li", {}, element("b", {}, value.toLocaleString("en")), ` ${name}`)));
}

/**
 * The list of many drawings, each with its verdict.
 * @type {(drawings: import("./drawing.js").Drawing[], shown: import("./drawing.js").Drawing, show: (drawing: import("./drawing.js").Drawing) => void) => void}
 */
export function showList(drawings, shown, show) {
  byId("files").hidden = drawings.length < 2;
  const list = byId("list");
  // Rows are kept while answers come in, as a click is lost if its button is replaced before it ends.
  drawings.forEach((drawing, index) => {
    const row = list.children[index] ?? list.appendChild(button({}, () => show(drawing), element("span", {}, drawing.path), element("small", {})));
    row.className = verdictOf(drawing);
    row.setAttribute("aria-pressed", String(drawing === shown));
    row.children[1].textContent = VERDICTS[verdictOf(drawing)];
  });
  const ready = drawings.filter((drawing) => verdictOf(drawing) === "ready").length;
  byId("tally").textContent = `${ready} of ${drawings.length} ready`;
}
