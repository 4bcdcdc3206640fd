// What changes the shape of one drawing. None of it is remembered, or passed on to the next drawing.

import { decisionOf } from "./answers.js";
import { byId } from "./dom.js";
import { inUnit, parsedLength } from "./lengths.js";
import { settings } from "./settings.js";

/** The id of each field is its flag's name. */
export const TREATMENTS = /** @type {Record<string, string>} */ ({
  restore: "Arcs are restored",
  mirror: "Mirrored",
  denoise: "Smoothed within",
  "drop-specks": "Specks are dropped below",
  tabs: "Tabs of",
  bridges: "Bridges of",
});

/** @param {import("./drawing.js").Drawing} drawing */
export function showTreatments(drawing) {
  for (const name of Object.keys(TREATMENTS)) {
    const [field, words] = [byId(name), drawing.decided(`--${name}`)?.words];
    if (field.type === "checkbox") field.checked = Boolean(words);
    else if (field.getAttribute("aria-invalid") !== "true" && document.activeElement !== field) field.value = words ? inUnit(Number(words[1]), settings.unit) : "";
  }
}

/** @type {(name: string, drawing: import("./drawing.js").Drawing) => void} */
export function readTreatment(name, drawing) {
  const [field, flag] = [byId(name), `--${name}`];
  const isSwitch = field.type === "checkbox";
  const length = parsedLength(field.value, settings.unit);
  const isOff = isSwitch ? !field.checked : ["", "0"].includes(field.value.trim());
  field.setAttribute("aria-invalid", String(!isSwitch && !isOff && !(length > 0)));
  if (isOff) drawing.retract(flag);
  else if (isSwitch) drawing.decide(decisionOf([flag], TREATMENTS[name]));
  else if (length > 0) drawing.decide(decisionOf([flag, String(length)], `${TREATMENTS[name]} ${inUnit(length, settings.unit)} ${settings.unit}`));
}
