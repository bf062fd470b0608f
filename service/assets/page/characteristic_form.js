// The fields of one characteristic, with its tolerance.

import { hint, html } from "./dom.js";
import { edit } from "./draft.js";
import { row } from "./form.js";
import { plain, withUnit } from "./format.js";
import {
  METHODS,
  characteristicsOf,
  elementsOf,
  isDeviation,
  kindsFor,
  operandsOf,
  put,
  redefine,
  remove,
} from "./plan_tree.js";
import { literal } from "./toml.js";

/** @import {Form} from "./form.js" */
/** @import {Table} from "./types.js" */

/** @param {Form} form @param {Table} tree @param {Table} item */
function definitionRow(form, tree, item) {
  const names = () => elementsOf(tree).map((element) => String(element.name));
  const operand = (/** @type {number} */ i) => operandsOf(item)[i] ?? "";
  /** @param {string[]} of */
  const setOperands = (...of) => redefine(tree, item, [...new Set(of)].filter(Boolean), item.kind);
  return row(
    form.select(
      "Of",
      names,
      () => operand(0),
      (name) => setOperands(name, operand(1)),
    ),
    form.select(
      "And",
      () => ["", ...names().filter((name) => name !== operand(0))],
      () => operand(1),
      (name) => setOperands(operand(0), name),
    ),
    form.select(
      "Kind",
      () => kindsFor(tree, operandsOf(item)),
      () => item.kind,
      (kind) => redefine(tree, item, operandsOf(item), kind),
    ),
  );
}

/** Either side of the tolerance as written; undefined where it is open.
 * @param {Table} item @returns {(number | string | undefined)[]} */
function sidesOf({ tolerance }) {
  const sides = Array.isArray(tolerance) ? tolerance : [undefined, tolerance];
  return sides.map((side) => (side?.$toml ? undefined : side));
}

/** @param {Table} item @param {number} side @param {number | string | undefined} value */
function setSide(item, side, value) {
  const [lower, upper] = Object.assign(sidesOf(item), { [side]: value });
  const isOpen = lower === undefined && upper === undefined;
  put(item, "tolerance", isOpen ? undefined : [lower ?? literal("-inf"), upper ?? literal("inf")]);
}

/** The limits that the fields come to, since a nominal changes their meaning.
 * @param {Table} item @param {string} unit */
function limitsText(item, unit) {
  const origin = Array.isArray(item.tolerance) ? (item.nominal ?? 0) : 0;
  if ([origin, ...sidesOf(item)].some((part) => typeof part === "string"))
    return "Limits must be numbers.";
  const [lower, upper] = sidesOf(item).map((side) =>
    side === undefined ? "" : withUnit(plain(origin + side), unit),
  );
  if (lower && upper) return `Limits: ${lower} to ${upper}`;
  if (lower || upper) return `Limit: at ${lower ? "least" : "most"} ${lower || upper}`;
  return "Without a tolerance there is no decision.";
}

/** @param {Form} form @param {Table} item */
function toleranceRow(form, item) {
  if (isDeviation(item.kind) && !Array.isArray(item.tolerance))
    return row(form.optional("At most", item, "tolerance"));
  const sides = ["Lower", "Upper"].map((word, side) =>
    form.number(
      () => `${word} ${"nominal" in item ? "deviation" : "limit"}`,
      () => sidesOf(item)[side],
      (value) => setSide(item, side, value),
    ),
  );
  return row(form.optional("Nominal", item, "nominal"), ...sides);
}

/** @param {Form} form @param {Table} tree @param {Table} item */
export function characteristicCard(form, tree, item) {
  const methods = METHODS[item.kind];
  return html(
    "div",
    { class: "card" },
    row(
      form.name("Characteristic name", item, characteristicsOf(tree)),
      form.button("Remove", () => edit(() => remove(tree, item))),
    ),
    definitionRow(form, tree, item),
    ...(item.at ? [row(...form.pair(["Nominal x", "Nominal y"], item, "at"))] : []),
    toleranceRow(form, item),
    form.live(hint(""), () =>
      limitsText(item, item.kind === "angle" ? "deg" : (tree.unit ?? "px")),
    ),
    ...(methods ? [row(form.choice("Method", methods, item, "method"))] : []),
  );
}
