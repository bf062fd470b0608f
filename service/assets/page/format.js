// Numbers and units as people read them. A value with its U is rounded by the service instead.

/** @type {Record<string, string>} */
const SYMBOLS = { um: "µm", deg: "°" };

/** @param {string} unit */
export const symbolOf = (unit) => SYMBOLS[unit] ?? unit;

/** @param {string} number @param {string} unit */
export const withUnit = (number, unit) => number + (unit === "deg" ? "" : " ") + symbolOf(unit);

/** The decimals that show so many significant digits.
 * @param {number} size */
export function decimalsFor(size, digits = 2) {
  if (!size || !Number.isFinite(size)) return 0;
  return Math.min(15, Math.max(0, digits - 1 - Math.floor(Math.log10(Math.abs(size)))));
}

/** @param {number} number */
export const significant = (number, digits = 2) => number.toFixed(decimalsFor(number, digits));

/** A small length, in micrometres where millimetres would be mostly zeros.
 * @param {number} size @param {string} unit */
export const small = (size, unit) =>
  unit === "mm" ? withUnit(significant(1000 * size), "um") : withUnit(significant(size), unit);

/** Without the noise of binary sums: 0.1 + 0.2 is 0.3.
 * @param {number} number */
export const plain = (number) => String(Number(number.toPrecision(12)));

/** @param {number} share */
export const percent = (share) => `${plain(100 * share)} %`;

/** @param {number} number @param {string} noun */
export const counted = (number, noun) => `${number} ${noun}${number === 1 ? "" : "s"}`;
