// The part's decision, and each characteristic's value ± U.

import { byId, html, rebuild, setPressed } from "./dom.js";
import { counted, percent } from "./format.js";
import { staleness } from "./notices.js";
import { characteristicsOf } from "./plan_tree.js";
import { state, update } from "./state.js";
import { toleranceBar } from "./tolerance_bar.js";
import { showRay } from "./tools.js";

/** @import {Characteristic} from "./types.js" */

/** @type {Record<string, string>} */
const WORDS = {
  nonconforming: "✕ Nonconforming",
  unmeasured: "✕ Not measured",
  undecided: "? Undecided",
  conforming: "✓ Conforming",
};

const LEVELS = [
  "U allows for an unknown light, lens and camera.",
  "U rests on the optics that the plan declares.",
  "U rests on the calibration with a part of known size.",
];

/** @param {Characteristic} characteristic */
const outcomeOf = ({ status, decision }) => (status === "ok" ? (decision ?? "") : "unmeasured");

/** @returns {[string, string, string]} tone, headline and explanation */
function verdict() {
  const result = state.snapshot?.result;
  if (staleness()) return ["", "No current result", staleness()];
  if (!state.plan) return ["", "No plan yet", "Draw an element on the image, or drop a plan file."];
  if (!result) return ["", "No result yet", "Waiting for an image to be measured."];
  const { characteristics } = result;
  const outcomes = characteristics.map(outcomeOf).filter(Boolean);
  const worst = result.verdict === "failed" ? "unmeasured" : result.verdict;
  const coverage = characteristics.find(({ status }) => status === "ok")?.coverage;
  const basis = coverage ? ` · U for ${percent(coverage)} coverage` : "";
  if (worst === "none") return ["", "Measured", `No tolerance is set${basis}`];
  const count = outcomes.filter((outcome) => outcome === worst).length;
  const share =
    worst === "unmeasured"
      ? counted(characteristics.length, "characteristic")
      : counted(outcomes.length, "decision");
  return [worst, WORDS[worst], `${count} of ${share}${basis}`];
}

/** @param {Characteristic} characteristic */
function rowParts(characteristic) {
  const { name, status, text, limits } = characteristic;
  const outcome = outcomeOf(characteristic);
  return [
    html("span", { class: "name" }, name),
    ...(outcome ? [html("span", { class: "decision" }, WORDS[outcome])] : []),
    status === "ok"
      ? html("span", { class: "value" }, text)
      : html("span", { class: "reason" }, status),
    ...(limits ? [toleranceBar(characteristic, limits)] : []),
  ];
}

/** @param {string} name */
function rowFor(name) {
  const row = html("button");
  row.onclick = () => {
    const characteristic = characteristicsOf(state.draft.tree).findIndex(
      (each) => each.name === name,
    );
    update({ detailed: name, editing: { ...state.editing, characteristic } });
    showRay(undefined);
  };
  return row;
}

/** Those that bear on the part's decision come first. */
function listed() {
  const characteristics = state.snapshot?.result?.characteristics ?? [];
  return [
    ...characteristics.filter(outcomeOf),
    ...characteristics.filter((each) => !outcomeOf(each)),
  ];
}

/** The characteristic whose details are shown. @returns {Characteristic | undefined} */
export const detailed = () => listed().find(({ name }) => name === state.detailed) ?? listed()[0];

function renderLevel() {
  const { number, name, narrow_by: remedy } = state.snapshot?.result?.level ?? {};
  byId("level").hidden = !number;
  rebuild(byId("level"), [number, remedy], () => {
    if (!number) return [];
    // What stands between backticks is a command or a key.
    const advice = (remedy ? ` It is narrowed most by ${remedy}.` : "")
      .split("`")
      .map((part, i) => (i % 2 ? html("code", {}, part) : part));
    return [
      html("strong", {}, `Level of U: ${number} of 3, ${name}`),
      LEVELS[number - 1],
      ...advice,
    ];
  });
}

export function renderResults() {
  if (state.tab !== "results") return;
  renderLevel();
  const [tone, headline, explanation] = verdict();
  byId("verdict").className = tone;
  rebuild(byId("verdict"), [headline, explanation], () => [
    html("strong", {}, headline),
    explanation,
  ]);
  const characteristics = listed();
  const names = characteristics.map(({ name }) => name);
  // The buttons outlast their contents, so that clicks and focus survive new results.
  rebuild(byId("results"), names, () => names.map(rowFor));
  const chosen = detailed();
  characteristics.forEach((characteristic, index) => {
    const row = byId("results").children[index];
    const outcome = outcomeOf(characteristic);
    row.className = `result ${outcome && "judged"} ${outcome}`;
    setPressed(row, characteristic === chosen && !state.ray);
    rebuild(row, [characteristic], () => rowParts(characteristic));
  });
}
