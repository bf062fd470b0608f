// What pressing, drawing and stepping on the image do. Points here are in the plan's pixels.

import { edit } from "./draft.js";
import { refresh } from "./feed.js";
import { addCharacteristic, addElement, elementsOf } from "./plan_tree.js";
import { distanceTo, drawableElements, handlesOf, move, searchOf, shapeThrough } from "./shapes.js";
import { state, update } from "./state.js";
import { distance, distanceToSegment, imageFromPlan, minus, toward } from "./vector.js";
import { pose } from "./viewport.js";

/** @import {Pair, RayName} from "./types.js" */

/** @param {string} tool */
export function chooseTool(tool) {
  update({ tool, sketch: [], ...(tool !== "select" && { tab: "plan" }) });
}

/** Adds the element that the points define, with a first characteristic.
 * @param {Pair[]} points */
export function finishSketch(points) {
  const shape = shapeThrough(state.tool, points);
  update({ sketch: [] });
  if (!shape) return;
  edit((tree) => {
    const element = addElement(tree, state.tool, shape);
    update({
      tool: "select",
      editing: { element, characteristic: addCharacteristic(tree, tree.element[element]) },
    });
  });
}

/** Fixes one more point of the sketch, whose last entry follows the pointer.
 * @param {Pair} point */
export function addToSketch(point) {
  const points = [...state.sketch.slice(0, -1), point];
  if (points.length === (["circle", "arc"].includes(state.tool) ? 3 : 2)) finishSketch(points);
  else update({ sketch: [...points, point] });
}

/** For the keyboard: an element to be moved into place afterwards.
 * @param {Pair} centre @param {number} size */
export function placeAround(centre, size) {
  const angles = ["circle", "arc"].includes(state.tool) ? [180, 270, 0] : [180, 0];
  finishSketch(angles.map((degrees) => toward(centre, degrees, size)));
}

/** @template T @param {T[]} items @param {(item: T) => number} gapOf @param {number} reach */
function nearest(items, gapOf, reach) {
  let best;
  for (const item of items) {
    const gap = gapOf(item);
    if (gap <= reach) [best, reach] = [item, gap];
  }
  return best;
}

export const chosenElement = () => elementsOf(state.draft.tree)[state.editing.element];

/** Selects the handle or element at the point, and returns what dragging it does.
 * @param {Pair} point @param {number} reach @returns {((to: Pair) => void) | undefined} */
export function grab(point, reach) {
  const { tree } = state.draft;
  const elements = drawableElements(tree);
  const handles = elements.includes(chosenElement()) ? handlesOf(chosenElement()) : [];
  const handle = nearest(handles, ({ at }) => distance(at, point), reach);
  if (handle) return (to) => edit(() => handle.drag(to));
  const near = elements.filter(
    (each) =>
      distanceTo(each, point) <= Math.max(reach, each.kind === "point" ? 0 : searchOf(each)),
  );
  const element = nearest(near, (each) => distanceTo(each, point), Infinity);
  if (!element) return undefined;
  update({ editing: { ...state.editing, element: elementsOf(tree).indexOf(element) } });
  const before = structuredClone(element);
  return (to) => edit(() => move(Object.assign(element, before), minus(to, point)));
}

function raysOnShow() {
  const { result, rays = [] } = state.snapshot ?? {};
  return (result?.elements ?? []).flatMap(({ name }, i) =>
    rays[i].map((ray, number) => ({ ...ray, element: name, number })),
  );
}

/** @param {RayName | undefined} ray */
export function showRay(ray) {
  update({
    ray: ray && { element: ray.element, number: ray.number },
    ...(ray && { tab: "results" }),
  });
  refresh();
}

/** @param {Pair} point @param {number} reach */
export function showRayAt(point, reach) {
  const inImage = imageFromPlan(point, pose());
  showRay(nearest(raysOnShow(), ({ from, to }) => distanceToSegment(inImage, from, to), reach));
}

/** @param {number} step */
export function stepRay(step) {
  const rays = raysOnShow();
  const index = rays.findIndex(
    ({ element, number }) => element === state.ray?.element && number === state.ray.number,
  );
  showRay(rays.at(index < 0 ? 0 : (index + step) % rays.length));
}
