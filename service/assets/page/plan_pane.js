// The Plan tab: elements, characteristics, unit and scale, optics, and the TOML text.

import { axesFields } from "./axes.js";
import { characteristicCard } from "./characteristic_form.js";
import { buttonById, byId, hint, html, rebuild, setText, typed } from "./dom.js";
import { apply, discard, download, edit, typeText } from "./draft.js";
import { elementCard } from "./element_form.js";
import { refresh } from "./feed.js";
import { Form, row } from "./form.js";
import { opticsFields } from "./optics_form.js";
import { addCharacteristic, characteristicsOf, elementsOf, put, putIn } from "./plan_tree.js";
import { attempt, hasUnappliedEdits, onChange, state, update } from "./state.js";

/** @import {Table} from "./types.js" */

let form = new Form();
/** Whose cards were open at the last rendering. @type {Record<string, Table | undefined>} */
let opened = {};

/** @param {"element" | "characteristic"} list @param {Table[]} items @param {...Node} more */
function choices(list, items, ...more) {
  const buttons = items.map((item, index) =>
    form.button(
      () => item.name,
      () =>
        update({
          editing: { ...state.editing, [list]: state.editing[list] === index ? -1 : index },
        }),
      () => state.editing[list] === index,
    ),
  );
  return html("div", { class: "choices" }, ...buttons, ...more);
}

/** @param {Table} tree */
function scaleFields(tree) {
  /** @param {string} label @param {string} key */
  const scale = (label, key) =>
    form.number(
      label,
      () => tree.scale?.[key],
      (value) => putIn(tree, "scale", key, value),
    );
  const advice = () => {
    const unit = tree.unit ?? "px";
    const lacksScale =
      unit !== "px" && !tree.scale ? "This unit needs the pixel size, or a calibration. " : "";
    const isNew = state.plan && unit !== (state.plan.tree.unit ?? "px");
    return (
      lacksScale +
      (isNew ? "Nominals, tolerances and thickness are not converted: check them." : "")
    );
  };
  return [
    row(
      form.choice("Unit", ["px", "mm", "um", "in"], tree, "unit"),
      scale("Pixel size (µm)", "pixel_size_um"),
      scale("Its u (µm)", "u_pixel_size_um"),
    ),
    form.live(hint(""), advice),
    row(
      form.text(
        "Measurement type, which selects the model",
        () => tree.type,
        (type) => put(tree, "type", type || undefined),
        "default",
      ),
    ),
  ];
}

/** @param {Table} tree @param {Table | undefined} element @param {Table | undefined} characteristic */
function build(tree, element, characteristic) {
  form = new Form();
  const elements = elementsOf(tree);
  const add = form.button("+ Add", () =>
    edit(() => (state.editing.characteristic = addCharacteristic(tree, element ?? elements[0]))),
  );
  add.disabled = elements.length === 0;
  return [
    html("h2", {}, "Elements"),
    elements.length > 0
      ? choices("element", elements)
      : hint("None yet. Choose a tool above the image and draw on an edge."),
    ...(element ? [elementCard(form, tree, element)] : []),
    html("h2", {}, "Characteristics"),
    choices("characteristic", characteristicsOf(tree), add),
    ...(characteristic ? [characteristicCard(form, tree, characteristic)] : []),
    html("h2", {}, "Unit and scale"),
    ...scaleFields(tree),
    html("h2", {}, "Optics"),
    ...opticsFields(form, tree),
    html("h2", {}, "Axes"),
    ...axesFields(form, tree),
    html("h2", {}, "Decisions"),
    row(form.choice("Decision rule", ["interval", "probability"], tree, "decision_rule")),
    form.live(hint(""), () =>
      tree.decision_rule === "probability"
        ? "ISO 14253-1:2017: conformity must have a probability of at least 95 %."
        : "ISO 14253-1:2013: the whole coverage interval must lie within the limits.",
    ),
  ];
}

function renderForm() {
  const { tree, typed: lags } = state.draft;
  const pane = byId("plan-form");
  const element = elementsOf(tree)[state.editing.element];
  const characteristic = characteristicsOf(tree)[state.editing.characteristic];
  const controls = () =>
    /** @type {HTMLElement[]} */ ([...pane.querySelectorAll("button, input, select")]);
  const focused = controls().findIndex((control) => control === document.activeElement);
  const inputs = [
    tree,
    element,
    characteristic,
    characteristic?.kind,
    tree.element?.length,
    tree.characteristic?.length,
  ];
  rebuild(pane, inputs, () => build(tree, element, characteristic));
  form.refresh();
  // All that precedes the control which caused a rebuild stays as it was.
  if (focused >= 0 && !pane.contains(document.activeElement)) controls()[focused]?.focus();
  pane.inert = lags;
  const cards = [...pane.querySelectorAll(".card")];
  if (element && element !== opened.element) cards[0].scrollIntoView({ block: "nearest" });
  else if (characteristic !== opened.characteristic)
    cards.at(-1)?.scrollIntoView({ block: "nearest" });
  opened = { element, characteristic };
}

function render() {
  if (state.tab !== "plan") return;
  renderForm();
  const { text, mistake } = state.draft;
  const area = typed("toml", HTMLTextAreaElement);
  if (area.value !== text.replaceAll(/\r\n?/g, "\n")) area.value = text;
  byId("mistake").hidden = !mistake;
  setText(byId("mistake"), mistake);
  buttonById("apply").disabled = !hasUnappliedEdits() || !text;
  buttonById("discard").disabled = !hasUnappliedEdits();
  buttonById("download").disabled = !text;
}

export function startPlanPane() {
  const area = typed("toml", HTMLTextAreaElement);
  area.oninput = () => typeText(area.value);
  byId("apply").onclick = () => attempt(apply).then(refresh);
  byId("discard").onclick = () => attempt(discard);
  byId("download").onclick = () => attempt(download);
  window.onbeforeunload = (event) => {
    if (hasUnappliedEdits()) event.preventDefault();
  };
  onChange(render);
}
