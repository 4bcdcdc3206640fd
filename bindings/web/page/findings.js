// The third question: is anything wrong? Findings come worst first, each with the button that mends it.

import { agreement, isMereAssumption, mending, openGroups } from "./answers.js";
import { button, byId, counted, element, refill } from "./dom.js";
import { picture } from "./picture.js";
import { labelOf, plainly, sentence, titleOf } from "./words.js";

/** How many different details one card lists. */
const MOST_DETAILS = 3;

/** @param {import("./drawing.js").Drawing} drawing */
const cardGroups = (drawing) => openGroups(drawing).filter((group) => !isMereAssumption(group));

/** What ties a card to its pins. @param {number} index */
const letterOf = (index) => String.fromCharCode(65 + (index % 26));

/** Those about the whole file have none. @type {(group: import("./answers.js").Group, view: import("./engine.js").View) => {x: number, y: number}[]} */
const placesOf = (group, { center }) => group.filter(({ layer }) => layer).map(({ at }) => ({ x: at[0] - center[0], y: center[1] - at[1] }));

/** @param {import("./drawing.js").Drawing} drawing */
export function pinsOf(drawing) {
  return cardGroups(drawing).flatMap((group, index) => {
    const { severity } = group[0];
    const places = severity === "note" || !drawing.job ? [] : placesOf(group, drawing.job.view);
    return places.map((place) => ({ ...place, severity, letter: letterOf(index) }));
  });
}

/**
 * A button that makes a decision, or none if there is none to make.
 * @type {(decision: import("./drawing.js").Decision | undefined, text: string, drawing: import("./drawing.js").Drawing, changed: () => void) => HTMLElement[]}
 */
export function deciding(decision, text, drawing, changed) {
  if (!decision) return [];
  const apply = () => {
    drawing.decide(decision);
    changed();
  };
  return [button({ class: "fix", "data-key": `${decision.topic} ${text}` }, apply, text)];
}

/** @type {(group: import("./answers.js").Group, index: number, drawing: import("./drawing.js").Drawing, changed: () => void) => HTMLElement} */
function card(group, index, drawing, changed) {
  const [first] = group;
  const details = [...new Set(group.flatMap(({ detail }) => detail ?? []))].slice(0, MOST_DETAILS);
  const places = drawing.job ? placesOf(group, drawing.job.view) : [];
  const agreeing = agreement(group);
  const buttons = [
    ...deciding(mending(group, drawing), labelOf(first.fix ?? []), drawing, changed),
    ...deciding(agreeing, agreeing?.text ?? "", drawing, changed),
  ];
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
  const groups = cardGroups(drawing);
  refill("findings", groups.map((group, index) => card(group, index, drawing, changed)));
  byId("all-clear").hidden = groups.some(([{ severity }]) => severity !== "note");

  byId("fonts").hidden = view.missingFonts.length === 0 && !report.warnings.some((warning) => warning.includes("no font"));
  const wanted = view.missingFonts.join(", ");
  byId("fonts-wanted").textContent = wanted ? `Missing ${view.missingFonts.length > 1 ? "fonts" : "font"}: ${wanted}` : "The text needs a font, and any will do";

  const isTold = (/** @type {string} */ warning) => report.findings.some(({ detail }) => detail && warning.startsWith(detail));
  const lists = [view.leftOut && `Left out: ${view.leftOut}.`, view.kept && `Kept as they are: ${view.kept}.`];
  const remarks = [...lists, ...report.warnings.filter((warning) => !isTold(warning)).map(plainly)];
  refill("remarks", remarks.filter(Boolean).map((remark) => element("li", {}, remark)));
}

/**
 * What the verdict rests on. Each can be confirmed, or turned round.
 * @type {(drawing: import("./drawing.js").Drawing, changed: () => void) => void}
 */
export function showAssumptions(drawing, changed) {
  const groups = drawing.answer?.report ? openGroups(drawing).filter(isMereAssumption) : [];
  /** @param {import("./answers.js").Group} group */
  const line = (group) =>
    element(
      "li",
      { title: plainly(group[0].hint) },
      element("span", {}, sentence(group[0].assumption ?? "")),
      ...deciding(agreement(group), "Yes", drawing, changed),
      ...deciding(mending(group, drawing), `No, ${labelOf(group[0].fix ?? []).replace(/^./, (first) => first.toLowerCase())}`, drawing, changed),
    );
  refill("assumptions", groups.map(line));
  byId("assumed").hidden = groups.length === 0;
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
