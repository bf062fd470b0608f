// Says whether the result on show is current, what is wrong, and what to do next.

import { byId, html, rebuild, setText } from "./dom.js";
import { counted } from "./format.js";
import { hasUnappliedEdits, isRecording, state } from "./state.js";

/** @import {Result} from "./types.js" */

const LEAST_SILENCE_MS = 3000;

/** @type {Record<string, string>} */
const TOOL_HELP = {
  circle: "Drag from the centre to the edge, or click three points on the edge.",
  arc: "Click the arc's start, a point along it, and its end.",
  line: "Drag along a straight edge, or click its two ends.",
  point: "Drag across the edge, or click on either side of it.",
};

/** Why nothing on show can be current; empty if all is well. */
function fault() {
  const { connected, status, snapshot, still } = state;
  if (connected === false) return "Connection lost. Reconnecting…";
  if (still) return snapshot?.failure ?? state.stillFailure;
  if (status?.camera?.connected === false) return "Camera lost. Waiting for it to return…";
  if (status?.failure) return `Not measured: ${status.failure}`;
  const settings = status?.camera?.settings;
  const patienceMs = Math.max(LEAST_SILENCE_MS, 5000 / Number(settings?.fps ?? 1));
  const isOverdue =
    snapshot && settings?.trigger === "free" && Date.now() - state.frameTime > patienceMs;
  return isOverdue ? "No new frames are arriving." : "";
}

/** Why the result on show must not be relied on; empty if it is current. */
export function staleness() {
  const { snapshot, plan, status } = state;
  if (fault() || !snapshot?.result) return fault();
  if (snapshot.plan !== plan?.id) return "This was measured with an earlier plan.";
  if (snapshot.model !== status?.model?.version) return "This was measured with an earlier model.";
  return hasUnappliedEdits() ? "The plan has changes that are not applied." : "";
}

function nextStep() {
  const { snapshot, status, plan, still, tab } = state;
  if (!state.connected || !status) return "";
  if (state.tool !== "select") return TOOL_HELP[state.tool];
  if (hasUnappliedEdits())
    return "Adjust the elements and tolerances under Plan, then press Apply.";
  if (status.views_held > 0)
    return `${counted(status.views_held, "view")} received. Send the next image.`;
  if (state.stillFailure) return "Open another image.";
  if (!snapshot && (still || status.frame > 0)) return "Loading the image…";
  if (!snapshot)
    return status.camera
      ? "Waiting for the camera's first frame."
      : "Drop an image on this page, or press Open image.";
  if (!plan) return "Start here: choose Circle above the image, and draw it on a round edge.";
  if (isRecording())
    return status.camera
      ? "Recording. Keep the part still."
      : "Recording. Drop the session's image files on this page.";
  if (tab === "plan") return "Drag an element or its handles, or draw another.";
  if (tab === "train") return "A model learns how much this machine's edge points really scatter.";
  if (!plan.tree.characteristic.some((/** @type {object} */ item) => "tolerance" in item)) {
    return "Next: give a characteristic a tolerance under Plan, to get a decision.";
  }
  return "Select a characteristic for its budget, or a ray in the image for its grey profile.";
}

/** @param {Result} result */
function warningsOf(result) {
  // The page has its own words for a missing model, below.
  const warnings = result.diagnostics
    .filter(({ code, severity }) => severity !== "note" && code !== "no-model")
    .map(({ code, severity, text }) => (severity === "doubt" ? `Doubt: ${text} [${code}]` : text));
  for (const { name, status, points } of result.elements) {
    const faint = points.filter((point) => point.status === "low contrast").length;
    if (status !== "ok") warnings.push(`${name}: ${status}`);
    if (faint > 0)
      warnings.push(`${name}: low contrast on ${counted(faint, "ray")}; check the light and focus`);
  }
  if (result.model.version === undefined) {
    const basis =
      result.noise.source === "noise-frames"
        ? "U knows shake, flicker and drift only from the noise frames"
        : "U leaves out shake, flicker and drift";
    warnings.push(`No trained model: ${basis}. Make one under Train.`);
  }
  return warnings;
}

/** @param {string} id @param {string} text @param {string} tone */
function setChip(id, text, tone) {
  setText(byId(id), text);
  byId(id).className = `chip ${tone}`;
}

function renderChips() {
  const { camera, model, plan } = state.status ?? {};
  byId("model-state").hidden = !plan || !state.connected;
  setChip("model-state", model ? `Model ${model.version}` : "Untrained", model ? "good" : "doubt");
  if (state.connected === undefined) setChip("camera-state", "Connecting", "");
  else if (!state.connected) setChip("camera-state", "Connection lost", "bad");
  else if (!camera) setChip("camera-state", "No camera", "");
  else if (!camera.connected) setChip("camera-state", "Camera lost", "bad");
  else
    setChip(
      "camera-state",
      camera.id === "sim" ? "Simulated camera" : `Camera ${camera.id}`,
      "good",
    );
}

export function renderNotices() {
  const stale = staleness();
  document.body.classList.toggle("stale", stale !== "");
  byId("veil").hidden = !stale;
  byId("veil").classList.toggle("bad", fault() !== "");
  setText(byId("veil"), stale);
  setText(byId("guide"), nextStep());
  byId("error").hidden = !state.error;
  setText(byId("error-text"), state.error);
  renderChips();
  const result = state.snapshot?.result;
  const warnings = result && !stale ? warningsOf(result) : [];
  rebuild(byId("warnings"), warnings, () =>
    warnings.map((text) => html("li", { class: "notice" }, `⚠ ${text}`)),
  );
}
