// The verdict, and the figures of a job.

import { agreement, decisionOf, openGroups, unburnedMarks, verdictOf } from "./answers.js";
import { button, byId, counted, element, refill } from "./dom.js";
import { deciding } from "./findings.js";
import { boundText, distanceText } from "./lengths.js";
import { isJob, missingSetting, settings } from "./settings.js";
import { labelOf, plainly, sentence, titleOf } from "./words.js";

/** The worst first. */
export const VERDICTS = /** @type {const} */ (["failed", "not-ready", "look", "working", "ready"]);

/** @param {typeof VERDICTS[number]} verdict */
export const verdictText = (verdict) =>
  isJob()
    ? { ready: "Ready to cut", look: "Look before you cut", "not-ready": "Not ready to cut", failed: "Cannot be converted", working: "Working…" }[verdict]
    : { ready: "Converted", look: "Converted, with doubts", "not-ready": "Converted, with faults", failed: "Cannot be converted", working: "Working…" }[verdict];

/** What the user has to settle before there can be a download, if anything. @param {import("./drawing.js").Drawing[]} drawings */
export function obstacle(drawings) {
  const unburned = drawings.find(unburnedMarks);
  return missingSetting() || (unburned ? `Should the marks of ${unburned.path} be burned? Give them a speed below, or go without.` : "");
}

/**
 * With several drawings, the verdict is that of the worst, as the download holds them all.
 * @type {(drawing: import("./drawing.js").Drawing, all: import("./drawing.js").Drawing[], changed: () => void) => void}
 */
export function showVerdict(drawing, all, changed) {
  const verdicts = all.map(verdictOf);
  const worst = VERDICTS.find((verdict) => verdicts.includes(verdict)) ?? "working";
  const share = all.length > 1 ? `: ${verdicts.filter((verdict) => verdict === worst).length} of ${all.length} drawings` : "";
  const { error, report, mayPassOver, isCancelled } = drawing.answer ?? {};
  const doubts = report ? openGroups(drawing).filter(([first]) => first.severity !== "note") : [];
  const cause = error ? plainly(error) : doubts.length > 0 ? titleOf(doubts[0][0]) : "";
  const own = all.length > 1 || error ? `${drawing.path}: ${cause || verdictText(verdictOf(drawing))}` : cause || drawing.path;
  const missing = obstacle(all);
  byId("to-findings").hidden = doubts.length === 0 || missing !== "";
  byId("to-findings").textContent = doubts.length > 1 ? `See all ${doubts.length}` : "See why";
  byId("banner").className = missing ? "waiting" : worst;
  byId("verdict").textContent = missing ? "Waiting for your answer" : verdictText(worst) + share;
  byId("why").textContent = missing || own;

  const goWithoutMarks = () => {
    for (const other of all) {
      const marks = unburnedMarks(other);
      const decision = marks && agreement(marks);
      if (decision) other.decide({ ...decision, label: "The marks are not burned" });
    }
    changed();
  };
  const tryAgain = () => {
    drawing.replace(drawing.file);
    changed();
  };
  refill("rescue", [
    ...deciding(mayPassOver ? decisionOf(["--skip-invalid"]) : undefined, labelOf(["--skip-invalid"]), drawing, changed),
    ...(isCancelled ? [button({ class: "fix" }, tryAgain, "Try again")] : []),
    ...(missing && !missingSetting() ? [button({ class: "fix" }, goWithoutMarks, "Go without the marks")] : []),
  ]);
}

/** @param {import("./drawing.js").Drawing["job"]} job */
export function showFigures(job) {
  byId("became").textContent = job ? `${job.report.converted.curves + job.report.converted.short_lines > 0 ? sentence(job.view.converted) : "There are no curves to convert"}.` : "";
  if (!job) return refill("figures", []);
  const { report } = job;
  const { parts, part_list: distinct = [], contours = 0, marks = 0, cut_length_mm: length = 0, time_s: seconds, tabs = 0, bridges = 0 } = report;
  const repeats = distinct.length < (parts ?? 0) ? `, ${distinct.length} distinct` : "";
  const figure = (/** @type {number} */ count, /** @type {string} */ noun) => counted(count, noun).split(" ");
  const figures = parts === undefined ? [] : [figure(parts, "part").map((word, index) => word + (index ? repeats : "")), figure(contours - marks, "pierce"), [distanceText(length, settings.unit), "of cut"]];
  figures.push(figure(report.arcs + report.circles, "arc"), figure(report.lines, "line"));
  figures.push(...(tabs ? [figure(tabs, "tab")] : []), ...(bridges ? [figure(bridges, "bridge")] : []));
  if (seconds !== undefined) figures.push([`${Math.ceil(seconds / 60)} min`, "or so to run"]);
  figures.push([`≤ ${boundText(Math.max(report.deviation_mm, report.polygon_deviation_mm ?? 0, report.denoised_mm ?? 0), settings.unit)}`, "off the drawing, proven"]);
  refill("figures", figures.map(([value, name]) => element("li", {}, element("b", {}, value), ` ${name}`)));
}
