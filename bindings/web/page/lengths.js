// Lengths as people read and type them. Everywhere else they are in mm.

/** @typedef {"mm" | "in"} Unit */

/** @type {Record<string, number>} */
export const MM_PER = { mm: 1, cm: 10, m: 1000, in: 25.4, ft: 304.8, thou: 0.0254, um: 0.001 };

/** @type {(value: number, decimals: number) => string} */
const rounded = (value, decimals) => value.toLocaleString("en", { maximumFractionDigits: decimals, useGrouping: false });

/**
 * The number alone, with so many decimals of a mm, and one more in inches.
 * @type {(mm: number, unit: Unit, decimals?: number) => string}
 */
export const inUnit = (mm, unit, decimals = 2) => rounded(mm / MM_PER[unit], decimals + Number(unit === "in"));

/** @type {(size: number[], unit: Unit) => string} */
export const sizeText = (size, unit) => `${size.map((side) => inUnit(side, unit)).join(" × ")} ${unit}`;

/**
 * A long way, such as that of all cuts.
 * @type {(mm: number, unit: Unit) => string}
 */
export function distanceText(mm, unit) {
  if (unit === "in") return mm < 10 * MM_PER.ft ? `${rounded(mm / MM_PER.in, 1)} in` : `${rounded(mm / MM_PER.ft, 1)} ft`;
  return mm < MM_PER.m ? `${rounded(mm, 0)} mm` : `${rounded(mm / MM_PER.m, 2)} m`;
}

/**
 * Rounded up to two digits, so that it is still a bound.
 * @type {(mm: number, unit: Unit) => string}
 */
export function boundText(mm, unit) {
  const value = mm / MM_PER[unit];
  const decimals = Math.min(Math.max(1 - Math.floor(Math.log10(value)), 0), unit === "in" ? 5 : 4);
  return `${rounded(Math.ceil(value * 10 ** decimals) / 10 ** decimals, decimals)} ${unit}`;
}

/**
 * The mm in a text such as `0,2`, `1/16"` or `2 1/2 in`. NaN while it is half typed.
 * @type {(text: string, unit: Unit) => number}
 */
export function parsedLength(text, unit) {
  const [, number, typedUnit] = /^(.*?)\s*([a-z]*)$/.exec(text.trim().toLowerCase().replace(/"|″|inch(es)?/, "in")) ?? [];
  const fraction = /^(?:(\d+)[ -])?(\d+)\/(\d+)$/.exec(number);
  // In 1,200 the comma may mark decimals or thousands.
  const isDecimal = /^\d*[.,]?\d+$/.test(number) && !/^[1-9]\d*,\d{3}$/.test(number);
  const decimal = isDecimal ? Number(number.replace(",", ".")) : NaN;
  const value = fraction ? Number(fraction[1] ?? 0) + Number(fraction[2]) / Number(fraction[3]) : decimal;
  const mm = value * MM_PER[typedUnit || unit];
  return Number.isFinite(mm) ? Number(mm.toPrecision(10)) : NaN;
}

/**
 * The mm a minute in a text such as `600`, `20 mm/s` or `100ipm`.
 * @type {(text: string, unit: Unit) => number}
 */
export function parsedFeed(text, unit) {
  const spelled = text.trim().toLowerCase().replace(/ipm$/, "in/min").replace(/ips$/, "in/s");
  const [, length, time] = /^(.*?)(?:\s*\/\s*(s|sec|min))?$/.exec(spelled) ?? [];
  return parsedLength(length, unit) * (time?.startsWith("s") ? 60 : 1);
}
