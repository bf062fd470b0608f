// Builds and updates elements. Strings only ever become text nodes and attribute values.

/** @typedef {Record<string, string | number>} Attributes */

/**
 * @template {Element} T
 * @param {T} node @param {Attributes} attributes @param {(Node | string)[]} children
 */
function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, String(value));
  node.append(...children);
  return node;
}

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag @param {Attributes} attributes @param {...(Node | string)} children
 */
export function html(tag, attributes = {}, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

/** @param {string} tag @param {Attributes} attributes @param {...(Node | string)} children */
export function svg(tag, attributes = {}, ...children) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/**
 * @template {HTMLElement} T
 * @param {string} id @param {new () => T} type
 */
export function typed(id, type) {
  const node = document.getElementById(id);
  if (!(node instanceof type)) throw new Error(`the page lacks #${id}`);
  return node;
}

/** @param {string} id */
export const byId = (id) => typed(id, HTMLElement);

/** @param {string} id */
export const buttonById = (id) => typed(id, HTMLButtonElement);

/** @param {string} selector */
export const all = (selector) =>
  /** @type {HTMLElement[]} */ ([...document.querySelectorAll(selector)]);

/** Leaves equal text alone, so that screen readers do not repeat it.
 * @param {Element} node @param {string} text */
export function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

/** @param {Element} node @param {boolean} pressed */
export const setPressed = (node, pressed) => node.setAttribute("aria-pressed", String(pressed));

/** @type {WeakMap<Element, unknown[]>} */
const builtFrom = new WeakMap();

/** Rebuilds a node's children only if one of the things they depend on has changed.
 * @param {Element} node @param {unknown[]} inputs @param {() => (Node | string)[]} build */
export function rebuild(node, inputs, build) {
  const before = builtFrom.get(node);
  if (before?.length === inputs.length && inputs.every((input, i) => input === before[i])) return;
  builtFrom.set(node, inputs);
  node.replaceChildren(...build());
}

/** @param {string} text */
export const hint = (text) => html("p", { class: "hint" }, text);

/** @param {string[]} heads @param {string[][]} rows */
export function table(heads, rows) {
  /** @param {"th" | "td"} tag @param {string[]} cells */
  const row = (tag, cells) => html("tr", {}, ...cells.map((cell) => html(tag, {}, cell)));
  return html("table", {}, row("th", heads), ...rows.map((cells) => row("td", cells)));
}
