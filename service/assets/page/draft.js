// The plan being edited, as a tree and as text, and its way to the service or a file.

import { call, request } from "./api.js";
import { html } from "./dom.js";
import { foldKeywords } from "./plan_tree.js";
import { changed, hasUnappliedEdits, state, update } from "./state.js";
import { writeToml } from "./toml.js";

/** @import {Plan, Table} from "./types.js" */

const TYPING_PAUSE_MS = 400;
let typingTimer = 0;

export function discard() {
  const { text = "", tree = {} } = state.plan ?? {};
  update({ draft: { text, tree: structuredClone(tree), typed: false, mistake: "" } });
}

/** Takes note of the service's plan. Edits in hand survive, as does a plan that the service has lost.
 * @param {Plan | {id?: undefined}} plan */
export function adoptPlan(plan) {
  if (plan.id === state.plan?.id) return;
  if (plan.id !== undefined) foldKeywords(plan.tree);
  const keep = hasUnappliedEdits() || !plan.id;
  update({ plan: plan.id === undefined ? undefined : plan, ray: undefined });
  if (!keep) discard();
}

/** Changes the tree and writes the text anew, unless that would overwrite typed text.
 * @param {(tree: Table) => void} change */
export function edit(change) {
  const { draft, plan } = state;
  if (draft.typed) return update({ error: "Correct the TOML text first, or discard the changes." });
  change(draft.tree);
  const text = writeToml(draft.tree);
  draft.text = plan && text === writeToml(plan.tree) ? plan.text : text;
  draft.mistake = "";
  changed();
}

/** Has the service read the text. Returns what is wrong with it, if anything. */
async function check() {
  const { draft } = state;
  const { text } = draft;
  /** @type {{tree?: Table, mistake?: string}} */
  const { tree, mistake = "" } = text.trim() ? await call("POST", "plan/tree", text) : { tree: {} };
  if (draft.text !== text) return mistake;
  draft.mistake = mistake;
  if (draft.typed && tree) {
    foldKeywords(tree);
    Object.assign(draft, { tree, typed: false });
  }
  changed();
  return mistake;
}

/** @param {string} text */
export function typeText(text) {
  Object.assign(state.draft, { text, typed: true });
  clearTimeout(typingTimer);
  // A lost connection is announced elsewhere, and Apply checks again.
  typingTimer = setTimeout(() => check().catch(() => {}), TYPING_PAUSE_MS);
  changed();
}

export async function apply() {
  const { text } = state.draft;
  if (await check()) return;
  await request("PUT", "plan", text);
  adoptPlan(await call("GET", "plan/tree"));
  update({ tab: "results", tool: "select", sketch: [] });
}

export async function download() {
  const { text } = state.draft;
  if (hasUnappliedEdits() && state.connected && (await check())) return;
  const href = URL.createObjectURL(new Blob([text], { type: "application/toml" }));
  html("a", { href, download: "plan.toml" }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
