// Turns mouse, touch and keys on the image into the tools' actions, zooming and panning.

import { all, byId, setPressed } from "./dom.js";
import { edit } from "./draft.js";
import { remove } from "./plan_tree.js";
import { move } from "./shapes.js";
import { changed, onChange, state, update } from "./state.js";
import {
  addToSketch,
  chooseTool,
  chosenElement,
  finishSketch,
  grab,
  placeAround,
  showRay,
  showRayAt,
  stepRay,
} from "./tools.js";
import { distance, middle, minus, planFromImage, plus } from "./vector.js";
import { canvas, fit, imageFromScreen, pan, pose, screenCentre, view, zoom } from "./viewport.js";

/** @import {Pair} from "./types.js" */

const ZOOM_STEP = 1.5;
/** A pointer that moves less than this on the screen has clicked. */
const CLICK_SLACK = 5;
/** @type {Record<string, Pair | undefined>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/** Where each pointer that is down was last. @type {Map<number, Pair>} */
const pointers = new Map();
/** @type {{start: Pair, moved: boolean, draws: boolean, drag?: (to: Pair) => void} | undefined} */
let press;

/** @param {MouseEvent} event */
function placeOf(event) {
  const { left, top } = canvas.getBoundingClientRect();
  return minus([event.clientX, event.clientY], [left, top]);
}

/** @param {Pair} place */
const pointAt = (place) => planFromImage(imageFromScreen(place), pose());

/** @param {PointerEvent} event */
const reachOf = (event) => (event.pointerType === "touch" ? 22 : 10) / view.scale;

/** @param {PointerEvent} event */
function pressed(event) {
  if (!state.snapshot || event.button > 1) return;
  const start = placeOf(event);
  canvas.setPointerCapture(event.pointerId);
  pointers.set(event.pointerId, start);
  if (pointers.size > 1) return cancelPress();
  const edits = state.tab === "plan" && event.button === 0;
  press = { start, moved: false, draws: edits && state.tool !== "select" };
  if (edits && !press.draws) press.drag = grab(pointAt(start), reachOf(event));
}

function cancelPress() {
  if (press?.draws && press.moved) update({ sketch: [] });
  press = undefined;
}

/** @param {PointerEvent} event */
function moved(event) {
  const place = placeOf(event);
  const before = pointers.get(event.pointerId);
  if (before) pointers.set(event.pointerId, place);
  const other = [...pointers].find(([id]) => id !== event.pointerId)?.[1];
  if (before && other) {
    zoom(distance(place, other) / Math.max(1, distance(before, other)), middle(before, other));
    return pan(minus(middle(place, other), middle(before, other)));
  }
  if (state.sketch.length > 0) update({ sketch: [...state.sketch.slice(0, -1), pointAt(place)] });
  if (!press || !before || (!press.moved && distance(place, press.start) < CLICK_SLACK)) return;
  if (press.draws && state.sketch.length > 0 && !press.moved) return;
  if (press.draws && !press.moved) update({ sketch: [pointAt(press.start), pointAt(place)] });
  press.moved = true;
  if (press.drag) press.drag(pointAt(place));
  else if (!press.draws) pan(minus(place, before));
}

/** @param {PointerEvent} event */
function released(event) {
  pointers.delete(event.pointerId);
  if (!press) return;
  const point = pointAt(placeOf(event));
  if (press.draws && press.moved && state.tool !== "arc")
    finishSketch([pointAt(press.start), point]);
  else if (press.draws) addToSketch(point);
  else if (!press.moved && state.tab !== "plan") showRayAt(point, reachOf(event));
  press = undefined;
}

/** @param {KeyboardEvent} event */
function keyed(event) {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const element = state.tab === "plan" ? chosenElement() : undefined;
  const arrow = ARROWS[event.key];
  /** @type {Record<string, (() => unknown) | undefined>} */
  const actions = {
    "+": () => zoom(ZOOM_STEP),
    "=": () => zoom(ZOOM_STEP),
    "-": () => zoom(1 / ZOOM_STEP),
    0: fit,
    PageDown: () => stepRay(1),
    PageUp: () => stepRay(-1),
    Enter: () => state.tool !== "select" && placeAround(pointAt(screenCentre()), 60 / view.scale),
    Delete: () => element && edit((tree) => remove(tree, element)),
    Escape: () => {
      update({ tool: "select", sketch: [], editing: { ...state.editing, element: -1 } });
      showRay(undefined);
    },
  };
  if (arrow && element) edit(() => move(element, plus([0, 0], arrow, event.shiftKey ? 10 : 1)));
  else if (arrow) pan(plus([0, 0], arrow, -40));
  else if (actions[event.key]) actions[event.key]?.();
  else return;
  event.preventDefault();
}

export function startGestures() {
  Object.assign(canvas, {
    onpointerdown: pressed,
    onpointermove: moved,
    onpointerup: released,
    onkeydown: keyed,
  });
  canvas.onpointercancel = (event) => {
    pointers.delete(event.pointerId);
    cancelPress();
  };
  canvas.onwheel = (event) => {
    event.preventDefault();
    zoom(Math.exp(-event.deltaY / (event.deltaMode ? 15 : 400)), placeOf(event));
  };
  byId("zoom-in").onclick = () => zoom(ZOOM_STEP);
  byId("zoom-out").onclick = () => zoom(1 / ZOOM_STEP);
  byId("zoom-fit").onclick = fit;
  new ResizeObserver(changed).observe(canvas);
  for (const button of all("[data-tool]")) {
    button.onclick = () => {
      chooseTool(button.dataset.tool ?? "select");
      canvas.focus();
    };
    onChange(() => {
      setPressed(button, button.dataset.tool === state.tool);
      button.toggleAttribute("disabled", !state.snapshot);
    });
  }
  onChange(() => canvas.classList.toggle("drawing", state.tool !== "select"));
}
