// The findings of a drawing that are still open, and the ways to answer each.

import { givesRole, suitsPurpose } from "./drawing.js";
import { AGREEMENTS, labelOf, sentence, titleOf } from "./words.js";

const SEVERITIES = ["error", "warning", "note"];
/** A fix with one of these flags replaces an earlier decision on its topic. Any other is its own topic. */
const TOPICS = /** @type {Record<string, string>} */ ({ "--units": "unit", "--dpi": "unit", "--scale": "size" });
/** The kinds of finding that ask for a role. */
const OF_ROLES = ["colors", "engraving", "frame", "annotation", "off-page", "open-contour"];

/** @typedef {import("./engine.js").Finding[]} Group Findings that say the same, and have the same fix. */

/** It tells their number too, so that new ones are not accepted unseen. @param {Group} group */
const topicOf = (group) => JSON.stringify([group[0].kind, group[0].hint, group[0].assumption, group.length]);

/**
 * The worst first.
 * @param {import("./drawing.js").Drawing} drawing
 * @returns {Group[]}
 */
export function openGroups(drawing) {
  /** @type {Map<string, Group>} */
  const groups = new Map();
  for (const finding of drawing.job?.report.findings ?? []) {
    const key = JSON.stringify([finding.severity, finding.kind, finding.hint, finding.fix]);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)?.push(finding);
  }
  const isOpen = (/** @type {Group} */ group) => !group[0].ignored && (group[0].severity === "error" || !drawing.decided(topicOf(group)));
  return [...groups.values()].filter(isOpen).sort((a, b) => SEVERITIES.indexOf(a[0].severity) - SEVERITIES.indexOf(b[0].severity));
}

/** An assumption that the verdict names, and that needs no card. @param {Group} group */
export const isMereAssumption = ([{ severity, assumption }]) => severity === "note" && Boolean(assumption);

/**
 * @param {string[]} words
 * @returns {import("./drawing.js").Decision}
 */
export function decisionOf(words, label = labelOf(words)) {
  return { topic: givesRole(words) ? `role ${words[1]}` : (TOPICS[words[0]] ?? words[0]), label, words };
}

/**
 * What mends a finding or takes its other reading. None if that has been tried, or would not keep the document.
 * @type {(group: Group, drawing: import("./drawing.js").Drawing) => import("./drawing.js").Decision | undefined}
 */
export function mending([{ fix, assumption }], drawing) {
  if (!fix || !suitsPurpose(fix) || drawing.decisions.some(({ words }) => words.join() === fix.join())) return undefined;
  const subject = givesRole(fix) ? /^(.*) (?:is|are|go|goes) /.exec(assumption ?? "")?.[1] : undefined;
  return decisionOf(fix, subject ? `${sentence(subject)}: ${labelOf(fix).toLowerCase()}` : labelOf(fix));
}

/**
 * What says that it is meant, with the text of its button. An error cannot be.
 * @type {(group: Group) => import("./drawing.js").Decision & {text: string} | undefined}
 */
export function agreement(group) {
  const [{ kind, severity, fix, assumption }] = group;
  if (severity === "error" || (severity === "note" && !assumption)) return undefined;
  const label = assumption ? sentence(assumption) : `Accepted: ${titleOf(group[0]).toLowerCase()}`;
  if (!fix || !assumption || !givesRole(fix) || !suitsPurpose(fix) || !OF_ROLES.includes(kind)) {
    return { topic: topicOf(group), label, words: [], text: "That is meant" };
  }
  const guessed = fix[0] !== "--cut" ? "--cut" : ["colors", "engraving"].includes(kind) ? "--mark" : "--skip";
  return { ...decisionOf([guessed, fix[1]], label), text: AGREEMENTS[guessed] };
}

/** The user's own marks, if a program is about to leave them out. @param {import("./drawing.js").Drawing} drawing */
export const unburnedMarks = (drawing) =>
  openGroups(drawing).find(([{ kind, severity, fix }]) => kind === "engraving" && severity === "warning" && !fix && !drawing.job?.report.marks);

/**
 * What is left once the warnings that the user has accepted are set aside.
 * @type {(drawing: import("./drawing.js").Drawing) => "failed" | "not-ready" | "look" | "working" | "ready"}
 */
export function verdictOf(drawing) {
  const { answer } = drawing;
  if (!answer) return "working";
  if (!answer.report) return "failed";
  const worst = answer.error ? "error" : openGroups(drawing)[0]?.[0].severity;
  return worst === "error" ? "not-ready" : worst === "warning" ? "look" : "ready";
}
