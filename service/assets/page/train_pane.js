// The Train tab: record sessions, train a candidate, judge it, and activate it.

import { call } from "./api.js";
import { Chart } from "./chart.js";
import { buttonById, byId, hint, html, rebuild, setText, table, typed } from "./dom.js";
import { refresh } from "./feed.js";
import { counted } from "./format.js";
import { show } from "./source.js";
import { attempt, hasUnappliedEdits, isRecording, onChange, state, update } from "./state.js";

/** @import {Recording, Training} from "./types.js" */

const LEAST_SESSIONS = 2;

/** The button whose request is under way. */
let busy = "";

/** @param {Recording | undefined} recording */
function recordingText(recording) {
  if (!state.plan) return "Apply a plan first: its rays are what is recorded.";
  if (recording?.state === "recording")
    return `Recording frame ${recording.frames} of ${recording.of}…`;
  if (hasUnappliedEdits()) return "Apply or discard the plan's changes first.";
  if (recording?.state === "failed") return `The recording failed: ${recording.error}`;
  if (recording?.state === "stored")
    return [`Session ${recording.session} is stored.`, ...(recording.warnings ?? [])].join(" ⚠ ");
  return recording?.state === "cancelled" ? "The recording was cancelled." : "";
}

/** @param {Training} training */
function validation({ candidates, sessions, warnings, passed_over: passedOver }) {
  const points = candidates.find(({ chosen }) => chosen)?.points_px ?? [];
  const top = 1.1 * Math.max(1e-6, ...points.flat());
  const chart = new Chart("Predicted against observed", {
    x: [0, top],
    y: [0, top],
    height: 280,
    xTicks: 6,
    yTicks: 6,
  });
  chart.line("reference", [
    [0, 0],
    [top, top],
  ]);
  chart.dots(
    "dot",
    points.map(([predicted, observed]) => [observed, predicted]),
    2.4,
  );
  const share = (/** @type {number} */ miss) => `${(100 * miss).toFixed(1)} %`;
  const rows = candidates.map((each) => [
    each.kind + (each.chosen ? " (new model)" : ""),
    share(each.point_miss),
    share(each.element_miss),
  ]);
  const doubts = [
    ...warnings,
    ...passedOver.map(({ session, reason }) => `session ${session} was not used: ${reason}`),
  ];
  return [
    html(
      "figure",
      {},
      hint("↑ Predicted u of a point (px)"),
      chart.node,
      html("p", { class: "hint axis-title" }, "Observed standard deviation (px) →"),
    ),
    hint(
      `Each dot is a ray of one of ${counted(sessions.length, "session")}, predicted by a model that was ` +
        "trained without that session. Below the line, the prediction is too small. " +
        "The fewer the frames, the more the observed values scatter by chance.",
    ),
    table(["Mean miss", "points", "elements"], rows),
    ...doubts.map((text) => html("p", { class: "notice" }, `⚠ ${text}`)),
  ];
}

function renderRecording() {
  const recording = state.status?.recording;
  const sessions = state.knowledge?.sessions ?? [];
  const progress = typed("progress", HTMLProgressElement);
  progress.hidden = byId("cancel").hidden = !isRecording();
  [progress.max, progress.value] = [recording?.of ?? 1, recording?.frames ?? 0];
  setText(byId("recording"), recordingText(recording));
  buttonById("record").disabled =
    !state.plan || hasUnappliedEdits() || isRecording() || busy !== "";
  byId("record").classList.toggle("primary", sessions.length < LEAST_SESSIONS);
  const rows = sessions.map((each) => [
    `${each.session}`,
    each.date.slice(0, 10),
    `${each.frames}`,
    `${each.rays}`,
  ]);
  rebuild(byId("sessions"), [state.knowledge], () =>
    rows.length > 0 ? [table(["Session", "Date", "Frames", "Rays"], rows)] : [],
  );
}

function renderModels() {
  const { knowledge, status } = state;
  const candidate = state.candidate?.type === status?.type ? state.candidate : undefined;
  const missing = LEAST_SESSIONS - (knowledge?.sessions.length ?? 0);
  setText(
    byId("train-hint"),
    missing > 0
      ? `Record ${counted(missing, "more session")} first.`
      : "All sessions of this measurement type are used.",
  );
  setText(byId("train"), busy === "train" ? "Training…" : "Train a model");
  buttonById("train").disabled = missing > 0 || isRecording() || busy !== "";
  byId("train").classList.toggle("primary", missing <= 0 && !candidate && !status?.model);
  buttonById("activate").disabled = !candidate || isRecording() || busy !== "";
  const select = typed("models", HTMLSelectElement);
  const models = knowledge?.models ?? [];
  rebuild(select, [knowledge, busy], () => [
    html("option", { value: "none" }, "none"),
    ...models.map(({ version, kind }) =>
      html(
        "option",
        { value: version, ...(version === status?.model?.version && { selected: "" }) },
        `${version}, ${kind}`,
      ),
    ),
  ]);
  select.disabled = models.length === 0 || isRecording();
  byId("unsaved").hidden = status?.sessions_are_kept ?? true;
  rebuild(byId("candidate"), [candidate], () =>
    candidate
      ? validation(candidate)
      : [
          hint(
            "After training, this shows how well the new model predicts sessions that it has not seen.",
          ),
        ],
  );
}

/** @param {string} id @param {() => Promise<unknown>} action */
const whileBusy = (id, action) => async () => {
  busy = id;
  await attempt(action);
  busy = "";
  refresh();
};

export function startTrainPane() {
  const frames = typed("frames", HTMLInputElement);
  const models = typed("models", HTMLSelectElement);
  byId("record").onclick = whileBusy("record", async () => {
    if (!frames.reportValidity()) return;
    const recording = await call("POST", `recording?frames=${frames.valueAsNumber}`);
    if (state.status) state.status.recording = recording;
    if (state.status?.camera) show(undefined);
  });
  byId("cancel").onclick = whileBusy("cancel", () => call("DELETE", "recording"));
  byId("train").onclick = whileBusy("train", async () =>
    update({ candidate: await call("POST", "train?activate=false") }),
  );
  byId("activate").onclick = whileBusy("activate", async () => {
    await call("PUT", "model?version=candidate");
    update({ candidate: undefined, tab: "results" });
  });
  models.onchange = whileBusy("models", () => call("PUT", `model?version=${models.value}`));
  onChange(() => {
    if (state.tab !== "train") return;
    renderRecording();
    renderModels();
  });
}
