// The fields of one element.

import { hint, html } from "./dom.js";
import { edit } from "./draft.js";
import { row } from "./form.js";
import { elementsOf, remove } from "./plan_tree.js";

/** @import {Form} from "./form.js" */
/** @import {Table} from "./types.js" */

const POLARITIES = ["auto", "dark-to-light", "light-to-dark"];

/** @param {Form} form @param {Table} element */
function geometryRows(form, element) {
  if (element.kind === "circle") {
    const circle = row(
      ...form.pair(["Centre x", "Centre y"], element, "center"),
      form.required("Radius", element, "radius"),
    );
    return element.arc
      ? [circle, row(...form.pair(["From angle (°)", "To angle (°)"], element, "arc"))]
      : [circle];
  }
  if (element.from) {
    return [
      row(
        ...form.pair(["From x", "From y"], element, "from"),
        ...form.pair(["To x", "To y"], element, "to"),
      ),
    ];
  }
  const direction = Array.isArray(element.direction)
    ? form.pair(["Direction x", "Direction y"], element, "direction")
    : [form.required("Direction (°)", element, "direction")];
  return [row(...form.pair(["At x", "At y"], element, "at"), ...direction)];
}

/** @param {Form} form @param {Table} tree @param {Table} element */
function searchRow(form, tree, element) {
  const usualRays = element.kind === "circle" ? "100" : "50";
  const rays = form.optional("Rays", element, "points" in element ? "points" : "rays", usualRays);
  return row(
    ...(element.kind === "point" ? [] : [rays]),
    form.optional(
      "Search ± (px)",
      element,
      "search",
      element.kind === "point" && element.from ? "" : "20",
    ),
    form.choice("Polarity", POLARITIES, element, "polarity", () => tree.edge?.polarity ?? "auto"),
  );
}

/** @param {Form} form @param {Table} tree @param {Table} element */
export function elementCard(form, tree, element) {
  const head = row(
    form.name("Element name", element, elementsOf(tree)),
    form.button("Remove", () => edit(() => remove(tree, element))),
  );
  const rest = element.join
    ? [hint("It joins the points of other elements; see the TOML text.")]
    : [...geometryRows(form, element), searchRow(form, tree, element)];
  return html("div", { class: "card" }, head, ...rest);
}
