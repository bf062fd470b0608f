// Fields that are tied to the draft. They refresh in place, so that typing and focus survive.

import { html, rebuild, setPressed, setText } from "./dom.js";
import { edit } from "./draft.js";
import { put, rename } from "./plan_tree.js";
import { state, update } from "./state.js";

/** @import {Table} from "./types.js" */

/** Text that is no number stays text, and the service then names the mistake.
 * @param {string} text */
function numberIn(text) {
  const tidy = text.trim().replace(",", ".").replace("−", "-");
  if (tidy === "") return undefined;
  return /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(tidy) && Number.isFinite(Number(tidy))
    ? Number(tidy)
    : text;
}

/** @param {...Node} fields */
export const row = (...fields) => html("div", { class: "fields" }, ...fields);

export class Form {
  /** @type {(() => void)[]} */
  #refreshers = [];

  refresh() {
    for (const refresher of this.#refreshers) refresher();
  }

  /** @template {Element} T @param {T} node @param {string | (() => string)} text */
  live(node, text) {
    this.#refreshers.push(() => setText(node, typeof text === "string" ? text : text()));
    return node;
  }

  /** @param {string | (() => string)} label @param {HTMLInputElement} input @param {() => unknown} read
   * @param {string} [keyword] that may stand for a number */
  #field(label, input, read, keyword) {
    this.#refreshers.push(() => {
      if (document.activeElement === input) return;
      input.value = String(read() ?? "");
      const isText = typeof read() === "string" && read() !== keyword;
      input.setCustomValidity(input.inputMode === "text" && isText ? "Enter a number." : "");
    });
    return html("label", {}, this.live(html("span"), label), input);
  }

  /** @param {string | (() => string)} label @param {() => unknown} read
   * @param {(value: number | string | undefined) => void} write */
  number(label, read, write, placeholder = "") {
    return this.numberOr(undefined, label, read, write, placeholder);
  }

  /** @param {string | undefined} keyword that is taken too, in any letter case
   * @param {string | (() => string)} label @param {() => unknown} read
   * @param {(value: number | string | undefined) => void} write */
  numberOr(keyword, label, read, write, placeholder = "") {
    // Not inputmode="decimal": some of those keyboards have no minus sign.
    const input = html("input", { inputmode: "text", autocomplete: "off", placeholder });
    const isKeyword = () => input.value.trim().toLowerCase() === keyword;
    input.oninput = () => edit(() => write(isKeyword() ? keyword : numberIn(input.value)));
    return this.#field(label, input, read, keyword);
  }

  /** An optional number in a table.
   * @param {string | (() => string)} label @param {Table} table @param {string} key */
  optional(label, table, key, placeholder = "") {
    return this.number(
      label,
      () => table[key],
      (value) => put(table, key, value),
      placeholder,
    );
  }

  /** @param {string} label @param {Table} table @param {string} key */
  required(label, table, key) {
    return this.number(
      label,
      () => table[key],
      (value) => (table[key] = value ?? ""),
    );
  }

  /** @param {[string, string]} labels @param {Table} table @param {string} key */
  pair(labels, table, key) {
    return labels.map((label, i) =>
      this.number(
        label,
        () => table[key][i],
        (value) => (table[key][i] = value ?? ""),
      ),
    );
  }

  /** @param {string} label @param {() => unknown} read @param {(text: string) => string | void} write
   * returns its objection, if any */
  text(label, read, write, placeholder = "") {
    const input = html("input", { autocomplete: "off", placeholder });
    const entry = { before: "", objection: "" };
    input.onfocus = () => Object.assign(entry, { before: input.value, objection: "" });
    input.oninput = () =>
      edit(() => {
        entry.objection = write(input.value.trim()) ?? "";
        if (entry.objection) write(entry.before);
      });
    input.onchange = () => update({ error: entry.objection });
    return this.#field(label, input, read);
  }

  /** @param {string} label @param {Table} item @param {Table[]} siblings */
  name(label, item, siblings) {
    return this.text(
      label,
      () => item.name,
      (name) => {
        if (name === "") return "A name cannot be empty.";
        if (siblings.some((other) => other !== item && other.name === name))
          return `The name “${name}” is taken.`;
        return rename(state.draft.tree, item, name);
      },
    );
  }

  /** @param {string} label @param {() => string[]} options @param {() => string} read
   * @param {(value: string) => void} write */
  select(label, options, read, write) {
    const select = html("select", { "aria-label": label });
    select.onchange = () => edit(() => write(select.value));
    this.#refreshers.push(() => {
      const values = options();
      rebuild(select, values, () =>
        values.map((value) => html("option", { value }, value || "none")),
      );
      if (select.value !== read()) select.value = read();
    });
    return html("label", {}, label, select);
  }

  /** One of fixed options, for a key of a table.
   * @param {string} label @param {string[]} options @param {Table} table @param {string} key
   * @param {() => string} [usual] what counts without the key; by default the first option */
  choice(label, options, table, key, usual = () => options[0]) {
    return this.select(
      label,
      () => options,
      () => table[key] ?? usual(),
      (value) => (table[key] = value),
    );
  }

  /** @param {string | (() => string)} label @param {() => void} action @param {() => boolean} [isPressed] */
  button(label, action, isPressed) {
    const button = this.live(html("button"), label);
    button.onclick = action;
    if (isPressed) this.#refreshers.push(() => setPressed(button, isPressed()));
    return button;
  }
}
