// The geometry of a plan's elements: how they are drawn, grabbed and moved. All is in pixels.

import { elementsOf } from "./plan_tree.js";
import {
  bearing,
  centreThrough,
  distance,
  distanceToSegment,
  middle,
  plus,
  toward,
  wrapped,
} from "./vector.js";

/** @import {Pair, Table} from "./types.js" */

const USUAL_SEARCH = 20;
const LEAST_SIZE = 4;

/** @param {number} number */
const tidy = (number) => Math.round(100 * number) / 100;

/** @param {Pair} point */
const tidyPair = (point) => point.map(tidy);

/** Whether the element lies in the image on show, and no field of it is half typed.
 * @param {Table} tree @param {Table} element */
function isDrawable(tree, element) {
  const keys = ["center", "radius", "arc", "from", "to", "at", "direction", "search"];
  const numbers = keys.flatMap((key) => element[key] ?? []);
  return !element.join && element.view === tree.view?.at(-1).name && numbers.every(Number.isFinite);
}

/** @param {Table} tree */
export const drawableElements = (tree) =>
  elementsOf(tree).filter((element) => isDrawable(tree, element));

/** @param {Table} element @returns {number} */
export function searchOf(element) {
  const byEnds = element.kind === "point" && element.from;
  return element.search ?? (byEnds ? distance(element.from, element.to) / 2 : USUAL_SEARCH);
}

/** @param {Table} circle @returns {Pair} start and span */
function arcOf(circle) {
  const [from, to] = circle.arc ?? [0, 360];
  return [from, wrapped(to - from) || 360];
}

/** Where the nominal edge lies at a share of the element's length, and which way its ray runs.
 * @param {Table} element @param {number} share @returns {{at: Pair, degrees: number}} */
function station(element, share) {
  const { kind, from, to, direction } = element;
  if (kind === "circle") {
    const [start, span] = arcOf(element);
    return {
      at: toward(element.center, start + share * span, element.radius),
      degrees: start + share * span,
    };
  }
  if (kind === "line")
    return {
      at: toward(from, bearing(from, to), share * distance(from, to)),
      degrees: bearing(from, to) + 90,
    };
  if (from) return { at: middle(from, to), degrees: bearing(from, to) };
  return {
    at: element.at,
    degrees: Array.isArray(direction) ? bearing([0, 0], [direction[0], direction[1]]) : direction,
  };
}

/** The nominal edge as a polyline, moved by `offset` along the rays. A point's is a short stroke.
 * @param {Table} element @returns {Pair[]} */
export function outline(element, offset = 0) {
  const steps = element.kind === "circle" ? 180 : 1;
  return Array.from({ length: steps + 1 }, (_, i) => {
    const { at, degrees } = station(element, i / steps);
    const point = toward(at, degrees, offset);
    return element.kind === "point" ? toward(point, degrees + 90, i ? 4 : -4) : point;
  });
}

/** The ends of its rays, or of a sample of very many.
 * @param {Table} element @returns {[Pair, Pair][]} */
export function raysOf(element) {
  const usual = { circle: 100, line: 50 }[String(element.kind)] ?? 1;
  const count = Math.min(500, Number(element.rays ?? element.points) || usual);
  const isClosed = element.kind === "circle" && arcOf(element)[1] === 360;
  return Array.from({ length: count }, (_, i) => {
    const { at, degrees } = station(element, i / Math.max(1, isClosed ? count : count - 1));
    return [toward(at, degrees, -searchOf(element)), toward(at, degrees, searchOf(element))];
  });
}

/** @param {Table} element @param {Pair} point */
export function distanceTo(element, point) {
  const line = element.kind === "point" ? (raysOf(element)[0] ?? []) : outline(element);
  return Math.min(...line.slice(1).map((end, i) => distanceToSegment(point, line[i], end)));
}

/** @param {Table} element @param {Pair} by */
export function move(element, by) {
  for (const key of ["center", "from", "to", "at"]) {
    if (element[key]) element[key] = tidyPair(plus(element[key], by));
  }
}

/** @typedef {{at: Pair, drag: (to: Pair) => unknown, isSearch?: boolean}} Handle */

/** @param {Table} element @returns {Handle[]} */
export function handlesOf(element) {
  /** @param {string} key @returns {Handle} */
  const place = (key) => ({ at: element[key], drag: (to) => (element[key] = tidyPair(to)) });
  const { at, degrees } = station(element, 0.25);
  /** @type {Handle} */
  const search = {
    at: toward(at, degrees, searchOf(element)),
    isSearch: true,
    drag: (to) => {
      const reach = element.kind === "point" ? distance(at, to) : distanceTo(element, to);
      element.search = Math.min(2000, Math.max(2, Math.round(reach)));
      if (element.at) element.direction = tidy(bearing(at, to));
    },
  };
  if (element.kind === "point")
    return element.at ? [place("at"), search] : [place("from"), place("to")];
  if (element.kind === "line") return [place("from"), place("to"), search];
  /** @type {Handle} */
  const radius = {
    at: station(element, element.arc ? 0.5 : 0).at,
    drag: (to) => (element.radius = tidy(Math.max(1, distance(element.center, to)))),
  };
  /** @type {Handle[]} */
  const ends = (element.arc ? [0, 1] : []).map((end) => ({
    at: station(element, end).at,
    drag: (to) => (element.arc[end] = tidy(bearing(element.center, to))),
  }));
  return [place("center"), radius, ...ends, search];
}

/** The element that a tool makes of two or three points; none if they define none.
 * @param {string} tool @param {Pair[]} points @returns {Table | undefined} */
export function shapeThrough(tool, [a, b, c]) {
  if (!b || distance(a, b) < LEAST_SIZE) return undefined;
  if (tool === "line") return { kind: "line", from: tidyPair(a), to: tidyPair(b) };
  if (tool === "point") {
    const search = Math.round(distance(a, b) / 2);
    return { kind: "point", at: tidyPair(middle(a, b)), direction: tidy(bearing(a, b)), search };
  }
  const centre = c ? centreThrough(a, b, c) : a;
  if (!centre || (tool === "arc" && !c)) return undefined;
  const circle = { kind: "circle", center: tidyPair(centre), radius: tidy(distance(centre, b)) };
  if (tool === "circle") return circle;
  const [start, via, end] = [a, b, c].map((point) => tidy(bearing(centre, point)));
  return {
    ...circle,
    arc: wrapped(via - start) < wrapped(end - start) ? [start, end] : [end, start],
  };
}
