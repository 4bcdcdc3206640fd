// The third question: is anything wrong? Findings come worst first, each with the button that mends it.

import { button, byId, counted, element, refill } from "./dom.js";
import { picture } from "./picture.js";
import { AGREEMENTS, COLOR_NAMES, labelOf, plainly, titleOf } from "./words.js";

const SEVERITIES = ["error", "warning", "note"];
/** How many different details one card lists. */
const MOST_DETAILS = 3;
/** A fix with one of these flags replaces an earlier decision on its topic. */
const TOPICS = /** @type {Record<string, string>} */ ({
  "--units": "unit", "--dpi": "unit", "--scale": "size", "--close-gaps": "gaps", "--text": "text", "--centre-lines": "lines",
});

/** @typedef {import("./engine.js").Finding[]} Group Findings that say the same, and have the same fix. */

/**
 * @param {import("./engine.js").Report} report
 * @returns {Group[]}
 */
export function groupsOf({ findings }) {
  const groups = new Map();
  for (const finding of findings) {
    const key = JSON.stringify([finding.severity, finding.kind, finding.hint, finding.fix]);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key).push(finding);
  }
  return [...groups.values()].sort((a, b) => SEVERITIES.indexOf(a[0].severity) - SEVERITIES.indexOf(b[0].severity));
}

/** What ties a card to its pins. @param {number} index */
const letterOf = (index) => String.fromCharCode(65 + (index % 26));

/** Those about the whole file have none. @type {(group: Group, view: import("./engine.js").View) => {x: number, y: number}[]} */
const placesOf = (group, { center }) => group.filter(({ layer }) => layer).map(({ at }) => ({ x: at[0] - center[0], y: center[1] - at[1] }));

/** @param {NonNullable<import("./drawing.js").Drawing["job"]>} job */
export function pinsOf({ report, view }) {
  return groupsOf(report).flatMap((group, index) => {
    const { severity } = group[0];
    return severity === "note" ? [] : placesOf(group, view).map((place) => ({ ...place, severity, letter: letterOf(index) }));
  });
}

/**
 * The finding's own fix, and the answer that only the page has a button for.
 * @type {(finding: import("./engine.js").Finding) => string[][]}
 */
function fixesOf({ fix }) {
  if (!fix) return [];
  return fix.join(" ") === "--text outline" ? [fix, ["--text", "skip"]] : [fix];
}

/**
 * A warning about a guess goes once the user has said either. These are the words that say what was guessed.
 * @type {(finding: import("./engine.js").Finding) => string[] | undefined}
 */
function agreementWith({ kind, severity, fix }) {
  const [flag, chosen] = fix ?? [];
  if (severity !== "warning" || !(flag in AGREEMENTS) || kind === "duplicate") return undefined;
  const guessed = ["colors", "engraving"].includes(kind) ? "--mark" : "--skip";
  return [flag === "--cut" ? guessed : "--cut", chosen];
}

/** @type {(words: string[], drawing: import("./drawing.js").Drawing, changed: () => void, text?: string) => HTMLElement} */
export function fixButton(words, drawing, changed, text = labelOf(words)) {
  const [flag, chosen] = words;
  const isRole = flag in AGREEMENTS;
  const named = () => chosen.replace(/color:(\w+)/g, (_, digits) => COLOR_NAMES[`#${digits}`] ?? `#${digits}`).replace(/^:/, "");
  const apply = () => {
    drawing.decide({ topic: isRole ? chosen : (TOPICS[flag] ?? flag), label: isRole ? `${text}: ${named()}` : text, words });
    changed();
  };
  return button({ class: "fix", "data-key": words.join(" ") }, apply, text);
}

/** @type {(group: Group, index: number, drawing: import("./drawing.js").Drawing, changed: () => void) => HTMLElement} */
function card(group, index, drawing, changed) {
  const [first] = group;
  const details = [...new Set(group.flatMap(({ detail }) => detail ?? []))].slice(0, MOST_DETAILS);
  const places = drawing.job ? placesOf(group, drawing.job.view) : [];
  const buttons = fixesOf(first).map((words) => fixButton(words, drawing, changed));
  const agreement = agreementWith(first);
  if (agreement) buttons.push(fixButton(agreement, drawing, changed, AGREEMENTS[agreement[0]]));
  let shown = 0;
  const showNext = () => {
    const { x, y } = places[shown++ % places.length];
    picture.closeIn(x, y);
    byId("picture").scrollIntoView({ block: "nearest" });
  };
  if (places.length > 0) buttons.push(button({ class: "quiet", "data-key": `show ${index}` }, showNext, places.length > 1 ? `Show ${counted(places.length, "place")}` : "Show"));
  const badge = first.severity === "note" ? "i" : letterOf(index);
  // Few colours have a name, and digits tell nobody which one is meant.
  const colors = /(?<=colour )#[0-9a-f]{6}/.exec(first.detail ?? "") ?? [];
  const swatches = colors.map((color) => element("span", { class: "swatch", style: `background: ${color}` }));
  return element(
    "li",
    { class: first.severity },
    element("span", { class: "badge", role: "img", "aria-label": first.severity }, badge),
    element("b", {}, titleOf(first), ...swatches),
    element("p", {}, [...details, first.hint].map(plainly).join(" ")),
    element("div", { class: "actions" }, ...buttons),
  );
}

/** @type {(drawing: import("./drawing.js").Drawing, changed: () => void) => void} */
export function showFindings(drawing, changed) {
  if (!drawing.job) return;
  const { report, view } = drawing.job;
  const cards = groupsOf(report).map((group, index) => card(group, index, drawing, changed));
  refill("findings", cards);
  byId("all-clear").hidden = report.verdict !== "ready";

  byId("fonts").hidden = view.missingFonts.length === 0 && !report.warnings.some((warning) => warning.includes("no font"));
  const wanted = view.missingFonts.join(", ");
  byId("fonts-wanted").textContent = wanted ? `Missing ${view.missingFonts.length > 1 ? "fonts" : "font"}: ${wanted}` : "The text needs a font, and any will do";

  const isTold = (/** @type {string} */ warning) => report.findings.some(({ detail }) => detail && warning.startsWith(detail));
  const leftOut = Object.entries(report.left_out).map(([name, count]) => `${count} × ${name}`).join(", ");
  const remarks = [...(leftOut ? [`Left out: ${leftOut}.`] : []), ...report.warnings.filter((warning) => !isTold(warning)).map(plainly)];
  refill("remarks", remarks.filter(Boolean).map((remark) => element("li", {}, remark)));
}

/**
 * What the user has changed, each with a button that takes it back.
 * @type {(drawing: import("./drawing.js").Drawing, changed: () => void) => void}
 */
export function showDecisions(drawing, changed) {
  /** @param {import("./drawing.js").Decision} decision */
  const chip = ({ topic, label }) => {
    const retract = () => {
      drawing.retract(topic);
      changed();
    };
    return element("li", {}, label, button({ "aria-label": `Take back: ${label}`, "data-key": topic }, retract, "×"));
  };
  refill("decisions", drawing.decisions.map(chip));
  byId("changes").hidden = drawing.decisions.length + drawing.history.length === 0;
  byId("undo").disabled = drawing.history.length === 0;
}
