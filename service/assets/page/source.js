// Chooses what is shown: the service's frames, a held frame, or dropped files.

import { call, request } from "./api.js";
import { buttonById, byId, setPressed, setText, typed } from "./dom.js";
import { typeText } from "./draft.js";
import { refresh } from "./feed.js";
import { attempt, isRecording, onChange, state, update } from "./state.js";

/** @param {File | undefined} still */
export function show(still) {
  if (still !== state.still) update({ still, stillFailure: "", snapshot: undefined });
  refresh();
}

async function hold() {
  const image = await (await request("GET", "image")).blob();
  show(new File([image], "held frame"));
}

/** @param {File} file */
async function openPlan(file) {
  const { text, mistake } = await call("POST", "plan/tree", file);
  if (mistake) throw new Error(`${file.name}: ${mistake}`);
  typeText(text);
  update({ tab: "plan" });
}

/** A single image is only tried out. A series goes to the service as a machine's images would.
 * @param {File[]} files */
async function open(files) {
  if (files.length === 0) return;
  if (/\.toml$/i.test(files[0].name)) return openPlan(files[0]);
  const hasViews = Boolean(state.plan?.tree.view);
  const isSeries = hasViews || files.length > 1 || isRecording();
  if (!state.plan || !isSeries) return show(files[0]);
  if (state.status?.camera && !hasViews) {
    throw new Error("Beside a camera, open one image at a time, and not while recording.");
  }
  show(undefined);
  files.sort((a, b) => a.name.localeCompare(b.name, "en", { numeric: true }));
  for (const file of files) {
    await call("POST", `measure?name=${encodeURIComponent(file.name)}`, file).catch((error) => {
      show(file); // or the result of the file before would pass for this one's
      throw error;
    });
  }
  if (!hasViews && !isRecording()) show(files.at(-1));
}

function render() {
  const { still, snapshot, status } = state;
  const time = new Date(state.frameTime).toLocaleTimeString([], { hourCycle: "h23" });
  const frame = snapshot ? `${snapshot.result?.image ?? "Last frame"} · ${time}` : "";
  setText(byId("source"), still ? `${still.name} · not live` : frame);
  setPressed(byId("live"), !still && Boolean(status?.frame));
  setPressed(byId("hold"), Boolean(still));
  buttonById("live").disabled = !status?.frame;
  buttonById("hold").disabled = !snapshot || Boolean(state.plan?.tree.view);
}

export function startSource() {
  const picker = typed("files", HTMLInputElement);
  byId("live").onclick = () => show(undefined);
  byId("hold").onclick = () => state.still ?? attempt(hold);
  byId("open").onclick = () => picker.click();
  picker.onchange = () => {
    const files = [...(picker.files ?? [])];
    picker.value = "";
    attempt(() => open(files));
  };
  document.ondragover = (event) => {
    event.preventDefault();
    byId("stage").classList.add("dropping");
  };
  document.ondragleave = () => byId("stage").classList.remove("dropping");
  document.ondrop = (event) => {
    event.preventDefault();
    byId("stage").classList.remove("dropping");
    attempt(() => open([...(event.dataTransfer?.files ?? [])]));
  };
  onChange(render);
}
