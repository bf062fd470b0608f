// What a plan's tree may hold, and the changes that touch more than one key. See docs/plan.md.

/** @import {Table} from "./types.js" */

/** The kinds of characteristic that suit one element, or two. @type {Record<string, string[]>} */
const KINDS = {
  circle: ["diameter", "radius", "x", "y", "position", "roundness", "residual_sd"],
  line: ["straightness", "x", "y", "residual_sd"],
  point: ["x", "y", "position"],
  "circle circle": ["distance", "concentricity"],
  "line line": ["distance", "angle", "parallelism", "perpendicularity"],
};

/** @type {Record<string, string[] | undefined>} */
export const METHODS = {
  diameter: ["least-squares", "inscribed", "circumscribed"],
  radius: ["least-squares", "inscribed", "circumscribed"],
  roundness: ["least-squares", "minimum-zone"],
  straightness: ["least-squares", "minimum-zone"],
  angle: ["least-squares", "signed"],
};

/** @param {string} kind */
export const isDeviation = (kind) =>
  !["diameter", "radius", "x", "y", "distance", "angle"].includes(kind);

/** @param {Table} tree @returns {Table[]} */
export const elementsOf = (tree) => tree.element ?? [];

/** @param {Table} tree @returns {Table[]} */
export const characteristicsOf = (tree) => tree.characteristic ?? [];

/** @param {Table} characteristic @returns {string[]} */
export const operandsOf = (characteristic) => [characteristic.of].flat();

/** Respells the keywords that the page reads, since the service takes them in any letter case.
 * @param {Table} tree of a plan that the service has accepted */
export function foldKeywords(tree) {
  for (const table of [tree, tree.edge ?? {}, ...elementsOf(tree), ...characteristicsOf(tree)]) {
    for (const key of ["unit", "kind", "method", "polarity", "decision_rule"])
      if (key in table) table[key] = table[key].toLowerCase();
  }
  if (/^[µμ]m$/.test(tree.unit)) tree.unit = "um";
  if (tree.frame?.y) tree.frame.y = tree.frame.y.toLowerCase();
  for (const key of ["light", "gamma"])
    if (typeof tree.optics?.[key] === "string") tree.optics[key] = tree.optics[key].toLowerCase();
  if (tree.machine?.stage_axes)
    tree.machine.stage_axes = tree.machine.stage_axes.map((/** @type {string} */ name) =>
      name.toLowerCase(),
    );

  /** @type {string[]} */
  const views = (tree.view ?? []).map((/** @type {Table} */ view) => view.name);
  for (const element of elementsOf(tree)) {
    if (!element.view || views.includes(element.view)) continue;
    element.view = views.find((name) => name.toLowerCase() === element.view.toLowerCase());
  }
}

/** @param {Table} tree @param {string[]} names */
export function kindsFor(tree, names) {
  const shapes = names.map(
    (name) => elementsOf(tree).find((element) => element.name === name)?.kind,
  );
  return KINDS[shapes.join(" ")] ?? ["distance"];
}

/** Sets a key, or removes it for undefined.
 * @param {Table} table @param {string} key @param {unknown} value */
export function put(table, key, value) {
  if (value === undefined) delete table[key];
  else table[key] = value;
}

/** The same in one of the plan's tables, which is there only while it has a key.
 * @param {Table} tree @param {string} table @param {string} key @param {unknown} value */
export function putIn(tree, table, key, value) {
  put((tree[table] ??= {}), key, value);
  if (Object.keys(tree[table]).length === 0) delete tree[table];
}

/** @param {Table[]} siblings @param {(number: number) => string} numbered */
function freeName(siblings, numbered) {
  let number = 1;
  while (siblings.some((sibling) => sibling.name === numbered(number))) number += 1;
  return numbered(number);
}

/** @param {Table} characteristic */
const usualName = (characteristic) =>
  `${operandsOf(characteristic).join(" to ")} ${characteristic.kind}`;

/** @param {Table} tree @param {Table} characteristic */
function freeUsualName(tree, characteristic) {
  const others = characteristicsOf(tree).filter((other) => other !== characteristic);
  return freeName(others, (number) => usualName(characteristic) + (number > 1 ? ` ${number}` : ""));
}

/** Renames an element or characteristic, and all references to it.
 * @param {Table} tree @param {Table} item @param {string} name */
export function rename(tree, item, name) {
  const before = item.name;
  /** @param {Table[]} tables @param {string[]} keys */
  const follow = (tables, keys) => {
    const renamed = (/** @type {string} */ each) => (each === before ? name : each);
    for (const table of tables) {
      for (const key of keys.filter((each) => each in table)) {
        table[key] = Array.isArray(table[key]) ? table[key].map(renamed) : renamed(table[key]);
      }
    }
  };
  item.name = name;
  if (!elementsOf(tree).includes(item)) return follow(tree.term ?? [], ["of"]);
  const usual = characteristicsOf(tree).filter(
    (each) => each.name === usualName(each) && operandsOf(each).includes(before),
  );
  follow(characteristicsOf(tree), ["of"]);
  follow(elementsOf(tree), ["join"]);
  follow([tree.locate ?? {}, tree.frame ?? {}], ["element", "origin", "x_axis", "y_axis"]);
  // The names that the page gave follow too, but not those of a plan that may be in use elsewhere.
  for (const each of usual)
    if (namedByPage.has(each)) rename(tree, each, freeUsualName(tree, each));
}

/** @type {WeakSet<Table>} */
const namedByPage = new WeakSet();

/** Adds the first kind that the element does not have yet. Returns its index.
 * @param {Table} tree @param {Table} element */
export function addCharacteristic(tree, element) {
  const kinds = kindsFor(tree, [element.name]);
  const taken = characteristicsOf(tree).filter((each) => operandsOf(each).includes(element.name));
  const kind = kinds.find((one) => one !== "position" && !taken.some((each) => each.kind === one));
  const characteristic = { name: "", kind: kind ?? kinds[0], of: [element.name] };
  characteristic.name = freeUsualName(tree, characteristic);
  namedByPage.add(characteristic);
  return (tree.characteristic ??= []).push(characteristic) - 1;
}

/** Returns its index.
 * @param {Table} tree @param {string} stem @param {Table} geometry */
export function addElement(tree, stem, geometry) {
  const name = freeName(elementsOf(tree), (number) => `${stem} ${number}`);
  const view = tree.view && { view: tree.view.at(-1).name };
  return (tree.element ??= []).push({ name, ...view, ...geometry }) - 1;
}

/** Gives a characteristic other elements or another kind, and drops what then has no meaning.
 * @param {Table} tree @param {Table} characteristic @param {string[]} of @param {string} wanted */
export function redefine(tree, characteristic, of, wanted) {
  const kinds = kindsFor(tree, of);
  const kind = kinds.includes(wanted) ? wanted : kinds[0];
  const hadUsualName =
    namedByPage.has(characteristic) && characteristic.name.startsWith(usualName(characteristic));
  if (kind !== characteristic.kind) {
    for (const key of ["method", "at", "nominal", "tolerance"]) delete characteristic[key];
    if (kind === "position") characteristic.at = [0, 0];
  }
  Object.assign(characteristic, { kind, of });
  if (hadUsualName) rename(tree, characteristic, freeUsualName(tree, characteristic));
}

/** Removes a characteristic, or an element with its characteristics.
 * @param {Table} tree @param {Table} item */
export function remove(tree, item) {
  const isElement = elementsOf(tree).includes(item);
  const goes = (/** @type {Table} */ each) =>
    each === item || (isElement && operandsOf(each).includes(item.name));
  for (const key of ["element", "characteristic"]) {
    const kept = (tree[key] ?? []).filter((/** @type {Table} */ each) => !goes(each));
    put(tree, key, kept.length > 0 ? kept : undefined);
  }
}
