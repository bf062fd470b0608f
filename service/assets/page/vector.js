// Plane geometry. x runs right and y down; angles are in degrees from +x toward +y.

/** @import {Pair, Pose} from "./types.js" */

/** @param {Pair} a @param {Pair} b @returns {Pair} */
export const plus = (a, b, times = 1) => [a[0] + times * b[0], a[1] + times * b[1]];

/** @param {Pair} a @param {Pair} b */
export const minus = (a, b) => plus(a, b, -1);

/** @param {Pair} a @param {Pair} b */
export const middle = (a, b) => plus(a, minus(b, a), 0.5);

/** @param {Pair} a @param {Pair} b */
export const dot = (a, b) => a[0] * b[0] + a[1] * b[1];

/** @param {Pair} a @param {Pair} b */
export const cross = (a, b) => a[0] * b[1] - a[1] * b[0];

/** @param {Pair} a @param {Pair} b */
export const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

/** @param {number} degrees */
const radians = (degrees) => (degrees * Math.PI) / 180;

/** From 0 up to 360.
 * @param {number} degrees */
export const wrapped = (degrees) => ((degrees % 360) + 360) % 360;

/** @param {Pair} from @param {Pair} to */
export const bearing = (from, to) =>
  wrapped((Math.atan2(to[1] - from[1], to[0] - from[0]) * 180) / Math.PI);

/** @param {Pair} from @param {number} degrees @param {number} length */
export const toward = (from, degrees, length) =>
  plus(from, [Math.cos(radians(degrees)), Math.sin(radians(degrees))], length);

/** @param {Pair} point @param {Pair} from @param {Pair} to */
export function distanceToSegment(point, from, to) {
  const span = minus(to, from);
  const share = Math.min(1, Math.max(0, dot(minus(point, from), span) / dot(span, span) || 0));
  return distance(point, plus(from, span, share));
}

/** The centre of the circle through three points; none if they are nearly in line.
 * @param {Pair} a @param {Pair} b @param {Pair} c @returns {Pair | undefined} */
export function centreThrough(a, b, c) {
  const [u, v] = [minus(b, a), minus(c, a)];
  if (Math.abs(cross(u, v)) <= 1e-3 * distance(a, b) * distance(a, c)) return undefined;
  return plus(
    a,
    [v[1] * dot(u, u) - u[1] * dot(v, v), u[0] * dot(v, v) - v[0] * dot(u, u)],
    0.5 / cross(u, v),
  );
}

/** @param {Pair} point @param {number} degrees */
const turned = (point, degrees) =>
  toward(toward([0, 0], degrees, point[0]), degrees + 90, point[1]);

/** @param {Pair} point @param {Pose} pose */
export const imageFromPlan = (point, pose) => plus(turned(point, pose.turn_deg), pose.shift);

/** @param {Pair} point @param {Pose} pose */
export const planFromImage = (point, pose) => turned(minus(point, pose.shift), -pose.turn_deg);
