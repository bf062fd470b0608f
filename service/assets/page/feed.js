// Keeps the state in step with the service. Every result arrives on the WebSocket and enters the
// trends; pictures are fetched one at a time, a few times a second.

import { Refusal, call, fetchSnapshot } from "./api.js";
import { adoptPlan } from "./draft.js";
import { changed, state, update } from "./state.js";

/** @import {Result, Snapshot, Status} from "./types.js" */

const LEAST_PERIOD_MS = 200;
const IDLE_PERIOD_MS = 400;
const RETRY_MS = 1000;
const PATIENCE_MS = 5000;
const TREND_LENGTH = 300;

/** @type {WebSocket | undefined} */
let socket;
let wake = () => {};
let woken = false;
let trendSetup = "";
/** Results up to this number may stem from another plan or model. */
let trendAfter = Infinity;
/** What the snapshot on show, and the list of sessions, were fetched for. */
let shownFor = /** @type {unknown[]} */ ([]);
let knowledgeFor = "";

/** Asks for the next look at the service to come soon. */
export function refresh() {
  woken = true;
  wake();
}

/** @param {Result} result */
function addToTrends(result) {
  if (result.error || (result.number ?? 0) <= trendAfter) return;
  for (const { name, status, value } of result.characteristics) {
    const values = state.trends.get(name) ?? [];
    if (status === "ok" && values.push(value) > TREND_LENGTH) values.shift();
    state.trends.set(name, values);
  }
}

function listen() {
  if (socket && socket.readyState <= WebSocket.OPEN) return;
  socket = new WebSocket(new URL("v1/results", location.href).href.replace(/^http/, "ws"));
  socket.onclose = refresh;
  socket.onmessage = (event) => {
    addToTrends(JSON.parse(event.data));
    refresh();
  };
}

/** @param {Status} status @param {Snapshot} snapshot */
function startTrends(status, snapshot) {
  const isCurrent = snapshot.plan === status.plan && snapshot.model === status.model?.version;
  if (trendAfter < Infinity || !isCurrent || !snapshot.result) return;
  // Frames are measured in turn, so all after this one have its plan and model.
  trendAfter = 0;
  addToTrends(snapshot.result);
  trendAfter = snapshot.result.number ?? 0;
}

/** @param {Status} status */
async function followFrames(status) {
  const { still, ray } = state;
  const setup = `${status.plan} ${status.model?.version}`;
  if (setup !== trendSetup) {
    [trendSetup, trendAfter] = [setup, Infinity];
    state.trends.clear();
  }
  const wanted = [still ?? status.frame, setup, ray];
  if (document.hidden || wanted.every((item, i) => item === shownFor[i])) return;
  if (!still && status.frame === 0) return update({ snapshot: undefined });
  try {
    const snapshot = await fetchSnapshot(still, ray);
    if (still !== state.still) return;
    shownFor = wanted;
    update({ snapshot, stillFailure: "", frameTime: Date.now() - snapshot.age_ms });
    if (!still) startTrends(status, snapshot);
  } catch (error) {
    if (!still || !(error instanceof Error)) throw error;
    shownFor = wanted;
    if (still === state.still) update({ snapshot: undefined, stillFailure: error.message });
  }
}

/** @param {Status} status */
async function followKnowledge(status) {
  const wanted = JSON.stringify([
    status.type,
    status.model,
    status.recording.state,
    status.recording.session,
  ]);
  if (wanted === knowledgeFor) return;
  try {
    update({ knowledge: status.plan ? await call("GET", "model") : undefined });
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    update({ knowledge: undefined, error: error.message });
  }
  knowledgeFor = wanted;
}

async function look() {
  /** @type {Status} */
  const status = await call("GET", "status", undefined, PATIENCE_MS);
  listen();
  if (status.plan !== state.plan?.id) adoptPlan(await call("GET", "plan/tree"));
  // A failure stays on show until its successor is here, or an older result would pass for current.
  if (!state.status?.failure) update({ status });
  await followFrames(status);
  if (state.status !== status) update({ status });
  await followKnowledge(status);
  // Only now, so that what was on show before a break does not pass for current.
  update({ connected: true });
}

/** @param {number} ms */
const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

export async function follow() {
  // A frame that grows old must be marked even while a request hangs.
  setInterval(changed, 1000);
  document.addEventListener("visibilitychange", refresh);
  for (;;) {
    woken = false;
    const pause = sleep(LEAST_PERIOD_MS);
    try {
      await look();
    } catch {
      // The service may come back as another one, which counts from 1 again.
      [shownFor, knowledgeFor, trendSetup, trendAfter] = [[], "", "", Infinity];
      socket?.close();
      update({ connected: false });
      await sleep(RETRY_MS);
    }
    await pause;
    if (woken) continue;
    await new Promise((resolve) => {
      wake = () => resolve(undefined);
      setTimeout(wake, IDLE_PERIOD_MS);
    });
  }
}
