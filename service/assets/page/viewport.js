// Which part of the image the canvas shows. Screen places are in CSS pixels from its top left.

import { typed } from "./dom.js";
import { changed, state } from "./state.js";
import { minus, plus } from "./vector.js";

/** @import {Pair, Pose} from "./types.js" */

const MOST_SCALE = 80;

export const canvas = typed("canvas", HTMLCanvasElement);

/** `origin` is where the centre of the top-left pixel lies. While `fitted`, the view follows the
 * sizes of image and canvas. */
export const view = { scale: 1, origin: /** @type {Pair} */ ([0, 0]), fitted: true };
let fittedScale = 1;
let imageSize = "";

/** @returns {Pair} */
export const screenCentre = () => [canvas.clientWidth / 2, canvas.clientHeight / 2];

/** @param {Pair} point */
export const screenFromImage = (point) => plus(view.origin, point, view.scale);

/** @param {Pair} place */
export const imageFromScreen = (place) => plus([0, 0], minus(place, view.origin), 1 / view.scale);

/** How the plan lies on the frame on show. @returns {Pose} */
export const pose = () => state.snapshot?.pose ?? { turn_deg: 0, shift: [0, 0] };

export function settleView() {
  if (!state.snapshot) return;
  const { width, height } = state.snapshot.picture;
  if (imageSize !== `${width} ${height}`) [imageSize, view.fitted] = [`${width} ${height}`, true];
  fittedScale = Math.min(canvas.clientWidth / width, canvas.clientHeight / height);
  if (!view.fitted) return;
  view.scale = fittedScale;
  view.origin = plus(screenCentre(), [width - 1, height - 1], -view.scale / 2);
}

export function fit() {
  view.fitted = true;
  changed();
}

/** @param {Pair} by */
export function pan(by) {
  view.origin = plus(view.origin, by);
  view.fitted = false;
  changed();
}

/** @param {number} factor @param {Pair} about */
export function zoom(factor, about = screenCentre()) {
  const point = imageFromScreen(about);
  view.scale = Math.max(fittedScale / 4, Math.min(MOST_SCALE, view.scale * factor));
  pan(minus(about, screenFromImage(point)));
}
