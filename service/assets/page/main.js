// Puts the page together.

import { renderDetails } from "./details_pane.js";
import { all, byId, setPressed } from "./dom.js";
import { follow } from "./feed.js";
import { startGestures } from "./gestures.js";
import { renderNotices } from "./notices.js";
import { paint } from "./painter.js";
import { startPlanPane } from "./plan_pane.js";
import { renderResults } from "./results_pane.js";
import { startSource } from "./source.js";
import { changed, onChange, state, update } from "./state.js";
import { showRay } from "./tools.js";
import { startTrainPane } from "./train_pane.js";

function renderTabs() {
  for (const tab of all("[data-tab]")) setPressed(tab, tab.dataset.tab === state.tab);
  for (const pane of all("[data-pane]")) pane.hidden = pane.dataset.pane !== state.tab;
}

for (const tab of all("[data-tab]"))
  tab.onclick = () => update({ tab: tab.dataset.tab, tool: "select", sketch: [] });
byId("dismiss").onclick = () => update({ error: "" });
byId("close-ray").onclick = () => showRay(undefined);

for (const renderer of [renderTabs, renderNotices, renderResults, renderDetails, paint])
  onChange(renderer);
startSource();
startGestures();
startPlanPane();
startTrainPane();
changed();
follow();
