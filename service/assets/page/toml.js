// Writes a plan's tree as TOML. Reading it is the service's job.

/** @import {Table} from "./types.js" */

/** Stands for a value that JSON cannot carry, such as inf.
 * @param {string} text */
export const literal = (text) => ({ $toml: text });

/** @param {unknown} value @returns {value is Table} */
const isTable = (value) =>
  typeof value === "object" && value !== null && !Array.isArray(value) && !("$toml" in value);

/** @param {unknown} value @returns {value is Table[]} */
const isTableList = (value) => Array.isArray(value) && value.length > 0 && value.every(isTable);

/** JSON's escapes are TOML's too, but TOML also forbids a bare DEL.
 * @param {string} text */
const quoted = (text) => JSON.stringify(text).replaceAll("\x7f", "\\u007f");

/** @param {string} key */
const keyText = (key) => (/^[\w-]+$/.test(key) ? key : quoted(key));

/** @param {any} value @returns {string} */
function valueText(value) {
  if (typeof value === "string") return quoted(value);
  if (Array.isArray(value)) return `[${value.map(valueText).join(", ")}]`;
  if (isTable(value)) return `{${Object.entries(value).map(pairText).join(", ")}}`;
  if (Number.isInteger(value) && !Number.isSafeInteger(value)) return value.toExponential();
  return value.$toml ?? String(value);
}

/** @param {[string, unknown]} entry */
const pairText = ([key, value]) => `${keyText(key)} = ${valueText(value)}`;

/** @param {Table} tree */
export function writeToml(tree) {
  /** @type {string[]} */
  const top = [];
  /** @type {string[]} */
  const tables = [];
  /** @type {string[]} */
  const lists = [];
  /** @param {string} header @param {Table} table */
  const section = (header, table) => [header, ...Object.entries(table).map(pairText)].join("\n");
  for (const [key, value] of Object.entries(tree)) {
    if (isTable(value)) tables.push(section(`[${keyText(key)}]`, value));
    else if (isTableList(value))
      lists.push(...value.map((table) => section(`[[${keyText(key)}]]`, table)));
    else top.push(pairText([key, value]));
  }
  const text = [top.join("\n"), ...tables, ...lists].filter(Boolean).join("\n\n");
  return text && `${text}\n`;
}
