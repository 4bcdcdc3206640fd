// What arcwise says to someone at a command line, in words for someone at this page.

/** @type {Record<string, string>} */
const TITLES = {
  units: "The size may be wrong",
  "open-contour": "A path is not closed",
  duplicate: "Something is drawn twice",
  crossing: "Cuts cross each other",
  "tiny-segment": "Some segments are tiny",
  curve: "There are curves",
  text: "Text is not as it was drawn",
  "not-flat": "The drawing is not flat",
  unread: "Something is left out",
  empty: "Nothing is cut through",
  covered: "A hidden outline is cut",
  "split-outline": "One outline has several colours",
  frame: "This may be a sheet or a border",
  "too-narrow": "A hole or a slot is narrower than the kerf",
  "too-close": "Parts are closer than the kerf",
  pierce: "A pierce may mark a part",
  placement: "The job lies off the bed",
  engraving: "Is this marked or cut?",
  colors: "Is this colour marked or cut?",
  annotation: "This may be a caption or a guide",
  island: "A middle falls out",
  "off-page": "Something lies off the page",
  clipped: "The edge of the page cuts an outline",
  "outlined-line": "A thin line is cut on both sides",
  facets: "Round shapes are drawn as polygons",
  "near-arcs": "Curves stand for arcs",
  jagged: "Outlines are jagged, as in a trace",
  restored: "Restoring has moved an outline",
  "small-hole": "A hole is too small",
  "thin-web": "The material is too thin",
  kerf: "The kerf may be wrong",
  tab: "A part lacks tabs",
};

/** A note states what was done, where a warning asks. */
const NOTE_TITLES = /** @type {Record<string, string>} */ ({
  units: "The file does not state its size",
  "open-contour": "There are open cuts",
  duplicate: "Parts share an edge",
  crossing: "Some cuts cross, as may be meant",
  engraving: "Some outlines are marks",
  frame: "A sheet or a border is left out",
  annotation: "Captions or guides are left out",
  text: "Text is left out or has another font",
});

/** @type {Record<string, string>} */
export const UNIT_NAMES = { mm: "millimetres", cm: "centimetres", m: "metres", in: "inches", ft: "feet", thou: "thou", um: "micrometres" };

/** @type {Record<string, string>} */
export const COLOR_NAMES = {
  "#000000": "Black", "#ffffff": "White", "#ff0000": "Red", "#00ff00": "Green", "#008000": "Dark green", "#0000ff": "Blue",
  "#ffff00": "Yellow", "#00ffff": "Cyan", "#ff00ff": "Magenta", "#808080": "Grey",
};

/** What the button of a fix says, by its first word. */
const FIXES = /** @type {Record<string, (value: string) => string>} */ ({
  "--cut": () => "Cut it through",
  "--mark": () => "Only mark it",
  "--skip": () => "Leave it out",
  "--units": (unit) => `Read it in ${UNIT_NAMES[unit]}`,
  "--dpi": (dpi) => `Read it at ${dpi} dpi`,
  "--scale": (factor) => `Scale it by ${factor}`,
  "--close-gaps": (width) => `Close gaps up to ${width} mm`,
  "--bridges": (width) => `Hold it by bridges of ${width} mm`,
  "--no-kerf": () => "Add no kerf",
  "--restore": () => "Restore the arcs",
  "--denoise": (length) => `Smooth it within ${length} mm`,
  "--drop-specks": (size) => `Drop specks below ${size} mm`,
  "--page": (page) => `Take page ${page}`,
  "--mark-color": () => "Give marks their own colour",
  "--no-restore": () => "Keep the polygons",
  "--weld": () => "Merge overlapping shapes",
  "--common-line": () => "Cut shared edges once",
  "--dedupe": () => "Drop the doubles",
  "--drop-loops": () => "Cut off the tiny loops",
  "--centre-lines": () => "Cut along its middle",
  "--polylines": () => "Make them round",
  "--project": () => "Flatten it",
  "--mirror": () => "Turn it over",
  "--clips": () => "Ignore the edge",
  "--to-origin": () => "Move it onto the bed",
  "--skip-invalid": () => "Pass over what is broken",
  "--text": (mode) => (mode === "skip" ? "Do without the text" : "Turn the text into outlines"),
});

/** Sentences that are of no use without their flags, and what takes their place. */
const REWRITES = /** @type {[RegExp, string][]} */ ([
  [/^no G-code is written for a job with errors.*/s, "no G-code is written for a job with errors; mend them first"],
  [/--kerf cannot go with --common-line/, "a kerf cannot go with cutting shared edges once"],
  [/^--weld unites outlines that cross/, "outlines overlap, so each would cut into the other's part"],
  [/--split finds no part/, "there is no part to split off"],
  [/--mark-feed with --mark-power burns them|--mark-feed scribes them/, "fill in the settings for marks to make them"],
  [/no font is installed/, "the page has not been given a font"],
  [/install the font/, "drop the font's file on this page"],
  [/^the file leaves its size open/, "it is read in the usual way, so have a look at the size above"],
  [/no installed font/, "no font here"],
  [/, or leave it out with --cut-ready| for --width|, from --\w+/g, ""],
  [/^(.*), from \$INSUNITS$/, "drawn in $1, as the file says"],
  [/, from \$INSUNITS/g, ""],
  [/check the size(, and --dpi takes the other)?/, "make sure of the size above"],
  [/^--(\S+) must/, "the $1 must"],
]);

/** With a capital, unless it starts with a unit. @param {string} text */
export const sentence = (text) => text.replace(/^(?!px|mm|cm|arcwise)./, (first) => first.toUpperCase());

/**
 * A message as sentences, without the clauses that name flags. Their buttons say what those would.
 * @param {string} message
 */
export function plainly(message) {
  const rewritten = REWRITES.reduce((text, [pattern, words]) => text.replace(pattern, words), message);
  const named = rewritten.replace(/(?<=colour )#\w{6}/, (color) => COLOR_NAMES[color]?.toLowerCase() ?? color);
  const clauses = named.split("; ").filter((clause) => !/(^|[ (])--[a-z]/.test(clause));
  return clauses.map((clause) => `${sentence(clause)}.`).join(" ");
}

/** @param {import("./engine.js").Finding} finding */
export const titleOf = ({ kind, severity }) => (severity === "note" && NOTE_TITLES[kind]) || TITLES[kind] || kind;

/** @param {string[]} fix */
export const labelOf = ([flag, value]) => FIXES[flag]?.(value) ?? "Mend it";

/** What the button says that agrees with a guess, by the flag that it adds. */
export const AGREEMENTS = /** @type {Record<string, string>} */ ({ "--cut": "Keep it cut", "--mark": "Keep it marked", "--skip": "Keep it out" });
