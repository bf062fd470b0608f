// Requests to the service.

/** @import {RayName, Snapshot} from "./types.js" */

const LIVE_SIDE = 2048;
const STILL_SIDE = 6144;

/** The service answered, and said no. */
export class Refusal extends Error {}

/** @param {string} method @param {string} route @param {BodyInit} [body] @param {number} [patienceMs] */
export async function request(method, route, body, patienceMs) {
  const signal = patienceMs ? AbortSignal.timeout(patienceMs) : undefined;
  const response = await fetch(`v1/${route}`, { method, body, signal }).catch(() => {
    throw new Error(
      body instanceof File
        ? `${body.name} could not be read or sent.`
        : "The service does not answer.",
    );
  });
  if (response.ok) return response;
  const answer = await response.json().catch(() => ({}));
  throw new Refusal(answer.error ?? `The service answered with status ${response.status}.`);
}

/** @param {Parameters<typeof request>} parameters @returns {Promise<any>} */
export const call = async (...parameters) => (await request(...parameters)).json();

/** The service's last frame, or else `still`, with its result.
 * @param {File | undefined} still @param {RayName | undefined} ray @returns {Promise<Snapshot>} */
export async function fetchSnapshot(still, ray) {
  const query = Object.entries({
    side: still ? STILL_SIDE : LIVE_SIDE,
    ...(still && { name: still.name }),
    ...(ray && { element: ray.element, ray: ray.number }),
  }).map(([name, value]) => `${name}=${encodeURIComponent(value)}`);
  const route = `snapshot?${query.join("&")}`;
  const response = await (still
    ? request("POST", route, still)
    : request("GET", route, undefined, 15_000));
  const bytes = new Uint8Array(await response.arrayBuffer());
  const end = bytes.indexOf("\n".charCodeAt(0));
  return {
    ...JSON.parse(new TextDecoder().decode(bytes.subarray(0, end))),
    grey: bytes.subarray(end + 1),
  };
}
