// The settings that hold for all drawings: their fields, their flags, and how they are remembered.

import { byId } from "./dom.js";
import { inUnit, parsedLength } from "./lengths.js";

const STORAGE_KEY = "arcwise-settings";
/** Each has a field with its name as the id. Lengths are in mm, feeds in mm a minute, and 0 is none. */
const DEFAULTS = {
  unit: /** @type {import("./lengths.js").Unit} */ ("mm"),
  format: "dxf",
  tolerance: 0.01,
  kerf: 0,
  split: false,
  restore: false,
  mirror: false,
  plain: false,
  fileUnit: "",
  machine: "grbl-laser",
  feed: 0,
  power: 0,
  markFeed: 0,
  markPower: 0,
};
const LENGTHS = ["tolerance", "kerf", "feed", "markFeed"];

export const settings = { ...DEFAULTS };
const byName = /** @type {Record<string, string | number | boolean>} */ (settings);
const fieldNames = Object.keys(DEFAULTS).filter((name) => name !== "unit");

export const isProgram = () => settings.format === "gcode";
export const isJob = () => !settings.plain || isProgram();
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
  byId("plain").disabled = isProgram();
  byId("kerf").disabled = byId("split").disabled = !isJob();
  const hidden = [settings.split && isJob(), settings.restore, settings.mirror, !isJob(), settings.fileUnit].filter(Boolean);
  byId("more-count").textContent = hidden.length > 0 ? `${hidden.length} on` : "";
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
    const number = field.value.trim() === "" ? 0 : parsedLength(field.value, LENGTHS.includes(field.id) ? settings.unit : "mm");
    const isWhole = number > 0 || (number === 0 && field.id !== "tolerance");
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
  const invalid = [...document.querySelectorAll("input[aria-invalid=true]:enabled")].find((field) => !field.closest("[hidden]"));
  if (invalid) return `The ${invalid.getAttribute("data-name")} is not a usable number yet.`;
  if (!isProgram()) return "";
  if (!settings.feed) return "G-code needs the speed of your machine. There is no safe guess.";
  if (isLaser() && !settings.power) return "G-code needs the power of your laser. There is no safe guess.";
  return isLaser() && !settings.markFeed !== !settings.markPower ? "Marks need both a speed and a power." : "";
}

/** Whether G-code has been asked for, and has all that it needs. Until then, the job is shown as a drawing. */
const writesProgram = () => isProgram() && settings.feed > 0 && (!isLaser() || settings.power > 0);

export function outputExtension() {
  if (writesProgram()) return isLaser() ? "nc" : "ngc";
  return isProgram() ? "dxf" : settings.format;
}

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
  // A plain conversion looks for findings only if they may fail it.
  const words = isJob() ? ["--cut-ready"] : ["--fail-on", "error"];
  if (settings.tolerance !== DEFAULTS.tolerance) words.push("--tolerance", String(settings.tolerance));
  if (settings.kerf && isJob()) words.push("--kerf", String(settings.kerf));
  if (settings.restore) words.push("--polylines", "restore");
  if (settings.mirror) words.push("--mirror");
  if (settings.fileUnit) words.push("--output-units", settings.fileUnit);
  if (splits()) words.push("--split", "--to", writesProgram() ? "gcode" : outputExtension());
  return writesProgram() ? [...words, ...programFlags()] : words;
}
