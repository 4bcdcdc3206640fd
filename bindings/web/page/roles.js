// The second question: what is cut, and what is marked? One row for each layer and colour.

import { decisionOf } from "./answers.js";
import { button, byId, counted, element, refill } from "./dom.js";
import { ROLE_WORDS } from "./outlines.js";
import { picture } from "./picture.js";
import { COLOR_NAMES } from "./words.js";

/** @type {import("./engine.js").Role[]} */
const ROLES = ["cut", "mark", "skip"];
/** A longer list scrolls. */
const ROWS_IN_VIEW = 6;

/** @typedef {{layer: string, color: string, counts: Map<import("./engine.js").Role, number>}} RoleRow */

/**
 * In an order that does not change with the roles.
 * @param {import("./drawing.js").Drawing} drawing
 */
function roleRows({ job }) {
  /** @type {Map<string, RoleRow>} */
  const rows = new Map();
  for (const { layer: name, color, role, count } of job?.report.roles ?? []) {
    // Programs give groups names such as p-0, which mean nothing to the user.
    const layer = job?.view.layersAreGroups ? "" : name;
    const row = rows.get(color + layer) ?? { layer, color, counts: new Map() };
    rows.set(color + layer, { ...row, counts: row.counts.set(role, (row.counts.get(role) ?? 0) + count) });
  }
  return [...rows.values()].sort((a, b) => a.layer.localeCompare(b.layer, "en", { numeric: true }) || a.color.localeCompare(b.color));
}

/** A drawing that has only the default layer goes by its colours. @type {(row: RoleRow, rows: RoleRow[]) => string} */
function rowName({ layer, color }, rows) {
  const colorName = COLOR_NAMES[color] ?? color;
  if (rows.every((row) => row.layer === layer) && (rows.length > 1 || ["0", ""].includes(layer))) return colorName;
  return rows.filter((row) => row.layer === layer).length > 1 ? `${layer}, ${colorName.toLowerCase()}` : layer;
}

/** @type {(row: RoleRow, rows: RoleRow[], role: import("./engine.js").Role) => import("./drawing.js").Decision} */
function roleDecision(row, rows, role) {
  const isAlone = rows.filter(({ color }) => color === row.color).length === 1;
  // These would part the list, or upset a shell or a terminal.
  const layer = row.layer.replace(/[%,"$`!\\]|\p{Cc}/gu, (letter) => (letter === "!" ? "%21" : encodeURIComponent(letter)));
  const word = `color:${row.color.slice(1)}${isAlone ? "" : `@${layer}`}`;
  return decisionOf([`--${role}`, word], `${rowName(row, rows)} is ${ROLE_WORDS[role]}`);
}

/** @type {(row: RoleRow, outline: {layer: string, color: string}) => boolean} */
const isInRow = (row, { layer, color }) => color === row.color && (layer === row.layer || row.layer === "");

/** @type {(drawing: import("./drawing.js").Drawing, changed: () => void) => void} */
export function showRoles(drawing, changed) {
  const rows = roleRows(drawing);
  /** @param {RoleRow} row */
  const line = (row) => {
    const name = rowName(row, rows);
    /** @param {import("./engine.js").Role} role */
    const choice = (role) => {
      const pressed = row.counts.has(role) ? (row.counts.size === 1 ? "true" : "mixed") : "false";
      const choose = () => {
        drawing.decide(roleDecision(row, rows, role));
        changed();
      };
      return button({ class: role, "aria-pressed": pressed, "data-key": role + row.color + row.layer }, choose, role);
    };
    const shares = [...row.counts].map(([role, count]) => (row.counts.size > 1 ? `${count} ${ROLE_WORDS[role]}` : counted(count, "outline")));
    const made = element(
      "li",
      {},
      element("span", { class: "swatch", style: `background: ${row.color}` }),
      element("span", { class: "name" }, name, element("small", {}, shares.join(", "))),
      element("span", { class: "switch", role: "group", "aria-label": name }, ...ROLES.map(choice)),
    );
    made.addEventListener("mouseenter", () => picture.highlight((outline) => isInRow(row, outline)));
    made.addEventListener("mouseleave", () => picture.highlight(() => false));
    return made;
  };
  refill("roles", rows.map(line));
  const help = "Click an outline in the picture to change just that one.";
  byId("roles-help").textContent = rows.length > ROWS_IN_VIEW ? `The list has ${rows.length} rows. ${help}` : help;
}

/**
 * Gives the other drawings the roles that the user has chosen for this one, in whatever way: those of kinds such as
 * fills, and those that hold for all of a layer and colour.
 * @type {(drawing: import("./drawing.js").Drawing, all: import("./drawing.js").Drawing[]) => void}
 */
export function shareRoles(drawing, all) {
  const outlines = drawing.job?.view.outlines ?? [];
  const ofKinds = drawing.decisions.filter(({ words }) => words[1]?.startsWith(":"));
  for (const other of all.filter((other) => other !== drawing)) {
    ofKinds.forEach((decision) => other.decide(decision));
    const rows = roleRows(other);
    for (const row of rows) {
      const own = outlines.filter((outline) => isInRow(row, outline));
      const isChosen = own.length > 0 && own.every(({ word, role }) => word !== null && role === own[0].role);
      if (isChosen) other.decide(roleDecision(row, rows, own[0].role));
    }
  }
}
