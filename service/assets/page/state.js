// All that the page knows. Whoever changes it calls changed(), and the next animation frame draws it.

/** @import {Knowledge, Pair, Plan, RayName, Snapshot, Status, Table, Training} from "./types.js" */

export const state = {
  /** Undefined until the first attempt has ended. @type {boolean | undefined} */
  connected: undefined,
  /** @type {Status | undefined} */
  status: undefined,
  /** @type {Snapshot | undefined} */
  snapshot: undefined,
  /** When the service took that frame, by this browser's clock. */
  frameTime: 0,
  /** An image shown in place of the service's frames. @type {File | undefined} */
  still: undefined,
  /** Why that image could not be read. */
  stillFailure: "",
  /** Each characteristic's last values under this plan and model. @type {Map<string, number[]>} */
  trends: new Map(),

  /** The plan that the service measures with. @type {Plan | undefined} */
  plan: undefined,
  /** The plan being edited. While `typed`, the tree lags behind the text. */
  draft: { text: "", tree: /** @type {Table} */ ({}), typed: false, mistake: "" },

  /** @type {Knowledge | undefined} */
  knowledge: undefined,
  /** @type {Training | undefined} */
  candidate: undefined,

  tab: "results",
  tool: "select",
  /** The points given so far with a drawing tool, the pointer's last. @type {Pair[]} */
  sketch: [],
  /** Indices into the draft; -1 for none. */
  editing: { element: -1, characteristic: -1 },
  /** The name of the characteristic whose details are shown. */
  detailed: "",
  /** @type {RayName | undefined} */
  ray: undefined,
  /** Why the last action failed. */
  error: "",
};

/** @type {(() => void)[]} */
const renderers = [];
let scheduled = false;

/** @param {() => void} renderer */
export function onChange(renderer) {
  renderers.push(renderer);
}

export function changed() {
  if (scheduled) return;
  scheduled = true;
  requestAnimationFrame(() => {
    scheduled = false;
    for (const render of renderers) render();
  });
}

/** @param {Partial<typeof state>} changes */
export function update(changes) {
  Object.assign(state, changes);
  changed();
}

/** Runs something that the user asked for, and shows why it failed.
 * @param {() => unknown} action */
export async function attempt(action) {
  update({ error: "" });
  try {
    await action();
  } catch (error) {
    state.error = error instanceof Error ? error.message : String(error);
  }
  changed();
}

export const hasUnappliedEdits = () => state.draft.text !== (state.plan?.text ?? "");

export const isRecording = () => state.status?.recording.state === "recording";
