// The settings that hold for all drawings: their fields, their flags, and how they are remembered.

import { byId } from "./dom.js";
import { inUnit, parsedFeed, parsedLength } from "./lengths.js";

const STORAGE_KEY = "arcwise-settings";
/** Each has a field with its name as the id. Lengths are in mm, feeds in mm a minute, and 0 is none. */
const DEFAULTS = {
  unit: /** @type {import("./lengths.js").Unit} */ ("mm"),
  plain: false,
  format: "dxf",
  plainFormat: "",
  tolerance: 0.01,
  kerf: 0,
  split: false,
  fileUnit: "",
  machine: "grbl-laser",
  feed: 0,
  power: 0,
  markFeed: 0,
  markPower: 0,
};
const FEEDS = ["feed", "markFeed"];
const LENGTHS = ["tolerance", "kerf", ...FEEDS];
/** The S words that the command takes. */
const POWERS = [0.01, 100000];

export const settings = { ...DEFAULTS };
const byName = /** @type {Record<string, string | number | boolean>} */ (settings);
const fieldNames = Object.keys(DEFAULTS).filter((name) => !["unit", "plain"].includes(name));

export const isJob = () => !settings.plain;
export const isProgram = () => isJob() && settings.format === "gcode";
const isLaser = () => settings.machine === "grbl-laser";

/** Storage may be forbidden, or hold anything. The page then starts with its defaults. */
export function loadSettings() {
  try {
    const stored = JSON.parse(localStorage.getItem(STORAGE_KEY) ?? "{}");
    for (const name of fieldNames) {
      const field = byId(name);
      const isOffered = !(field instanceof HTMLSelectElement) || [...field.options].some(({ value }) => value === stored[name]);
      if (typeof stored[name] === typeof byName[name] && isOffered) byName[name] = stored[name];
    }
    if (stored.unit === "in") settings.unit = "in";
    settings.plain = stored.plain === true;
  } catch {
    Object.assign(settings, DEFAULTS);
  }
  fillFields();
}

function remember() {
  try {
    localStorage.setItem(STORAGE_KEY, JSON.stringify(settings));
  } catch {
    // They then last until the page is closed.
  }
}

function fillFields() {
  for (const name of fieldNames) {
    const [field, value] = [byId(name), byName[name]];
    if (typeof value === "boolean") field.checked = value;
    else if (typeof value === "string") field.value = value;
    else if (value === 0) field.value = "";
    else field.value = LENGTHS.includes(name) ? inUnit(value, settings.unit, 4) : String(value);
    field.removeAttribute("aria-invalid");
  }
  for (const label of document.querySelectorAll(".unit")) label.textContent = settings.unit;
  for (const unit of ["mm", "in"]) byId(`in-${unit}`).setAttribute("aria-pressed", String(unit === settings.unit));
  showWhatApplies();
}

function showWhatApplies() {
  byId("program").hidden = !isProgram();
  for (const label of document.querySelectorAll(".laser")) label.toggleAttribute("hidden", !isLaser());
  document.body.classList.toggle("plain", !isJob());
  for (const choice of document.querySelectorAll("[data-purpose]")) {
    choice.setAttribute("aria-pressed", String((choice.getAttribute("data-purpose") === "job") === isJob()));
  }
  const hidden = [splits(), isJob() && settings.fileUnit].filter(Boolean);
  byId("more-count").textContent = hidden.length > 0 ? `${hidden.length} on` : "";
}

/** @param {string | null} purpose */
export function choosePurpose(purpose) {
  settings.plain = purpose === "plain";
  remember();
  showWhatApplies();
}

/** @param {import("./lengths.js").Unit} unit */
export function showLengthsIn(unit) {
  settings.unit = unit;
  remember();
  fillFields();
}

/**
 * Takes what a field holds. A number that is half typed leaves the setting as it was.
 * @param {HTMLInputElement} field
 */
export function readField(field) {
  const known = byName[field.id];
  if (typeof known === "number") {
    const parsed = FEEDS.includes(field.id) ? parsedFeed : parsedLength;
    const isPower = !LENGTHS.includes(field.id);
    const number = field.value.trim() === "" ? 0 : parsed(field.value, isPower ? "mm" : settings.unit);
    const isWhole = (isPower ? number >= POWERS[0] && number <= POWERS[1] : number > 0) || (number === 0 && field.id !== "tolerance");
    field.setAttribute("aria-invalid", String(!isWhole));
    byName[field.id] = isWhole ? number : known;
  } else {
    byName[field.id] = typeof known === "boolean" ? field.checked : field.value;
  }
  remember();
  showWhatApplies();
}

/** What the user has to fill in before there can be a download, if anything. */
export function missingSetting() {
  const fields = /** @type {NodeListOf<HTMLInputElement>} */ (document.querySelectorAll("input[aria-invalid=true]"));
  const invalid = [...fields].find((field) => !field.closest(isJob() ? "[hidden]" : "[hidden], .for-job"));
  const advice = /\d,\d{3}/.test(invalid?.value ?? "") ? " Its comma may mark thousands or decimals, so leave it out or use a point." : "";
  if (invalid) return `The ${invalid.getAttribute("data-name")} is not a usable number yet.${advice}`;
  if (!isProgram()) return "";
  if (!settings.feed) return "G-code needs the speed of your machine. There is no safe guess.";
  if (isLaser() && !settings.power) return "G-code needs the power of your laser. There is no safe guess.";
  return isLaser() && !settings.markFeed !== !settings.markPower ? "Marks need both a speed and a power." : "";
}

/** Whether G-code has been asked for, and has all that it needs. Until then, the job is shown as a drawing. */
const writesProgram = () => isProgram() && settings.feed > 0 && (!isLaser() || settings.power > 0);

/** Only a DXF or an SVG can be written in its own format. @param {string} path */
export function outputExtension(path = "") {
  if (!isJob()) return settings.plainFormat || (/\.svgz?$/i.test(path) ? "svg" : "dxf");
  if (writesProgram()) return isLaser() ? "nc" : "ngc";
  return isProgram() ? "dxf" : settings.format;
}

/** A program is in the unit in which the user thinks, unless they have chosen one. */
export const fileUnit = () => (isJob() ? settings.fileUnit || (writesProgram() ? settings.unit : "") : "");

export const splits = () => settings.split && isJob();

function programFlags() {
  const words = ["--machine", settings.machine, "--feed", String(settings.feed)];
  if (isLaser()) words.push("--power", String(settings.power));
  if (settings.markFeed && (settings.markPower || !isLaser())) {
    words.push("--mark-feed", String(settings.markFeed), ...(isLaser() ? ["--mark-power", String(settings.markPower)] : []));
  }
  return [...words, "--to-origin"];
}

export function settingFlags() {
  // A plain conversion looks for findings only if they may fail it. It leaves text alone, so that is no trouble of its own.
  const words = isJob() ? ["--cut-ready"] : ["--fail-on", "error", "--ignore", "text,unread,engraving,colors,frame,annotation,island"];
  if (settings.tolerance !== DEFAULTS.tolerance) words.push("--tolerance", String(settings.tolerance));
  if (settings.kerf && isJob()) words.push("--kerf", String(settings.kerf));
  if (fileUnit()) words.push("--output-units", fileUnit());
  if (splits()) words.push("--split", "--to", writesProgram() ? "gcode" : outputExtension());
  return writesProgram() ? [...words, ...programFlags()] : words;
}
