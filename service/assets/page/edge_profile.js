// The grey across an element's edge, and where in it the edge is taken to lie.

import { Chart, figure, rangeOf } from "./chart.js";
import { hint, html, svg } from "./dom.js";
import { decimalsFor } from "./format.js";

/** @import {Edge, MeasuredElement, Pair, ProfiledEdge} from "./types.js" */

/** For 95 %. */
const K = 1.96;
const MOST_PROFILES = 4;

/** @param {Edge} edge @returns {edge is ProfiledEdge} */
const hasProfile = (edge) => "profile" in edge;

/** @param {number} value @param {number} expanded @param {number} decimals */
const plusMinus = (value, expanded, decimals) =>
  `(${(Number(value.toFixed(decimals)) + 0).toFixed(decimals)}\u00a0±\u00a0${expanded.toFixed(decimals)})`;

/** @param {ProfiledEdge} edge */
function figuresOf(edge) {
  const half = K * edge.u_offset_px;
  const asymmetry = plusMinus(100 * edge.asymmetry, 100 * K * edge.u_asymmetry, 1);
  const offset = plusMinus(edge.offset_px, half, decimalsFor(Number(half.toPrecision(2))));
  const width = `${edge.width_px.toFixed(2)} px${edge.second_step_px ? " in two steps" : ""}`;
  return `Width ${width}, asymmetry ${asymmetry}\u00a0%, offset\u00a0${offset}\u00a0px`;
}

/** To either side of the detected edge: the flanks, a second step and the band.
 * @param {ProfiledEdge} edge */
function reachOf({ profile, width_px: width, second_step_px: step = 0, ...edge }) {
  const sampled = Math.max(...profile.map(([distance]) => Math.abs(distance)));
  const flanks = Math.min(sampled, Math.max(6 * width, step + 3 * width));
  return Math.max(flanks, 1.1 * (Math.abs(edge.offset_px) + K * edge.u_offset_px));
}

/** @param {ProfiledEdge} edge @param {string} name */
function chartOf(edge, name) {
  const reach = reachOf(edge);
  /** @param {Pair} point @returns {Pair} */
  const mirror = ([distance, grey]) => [
    2 * edge.middle_px - distance,
    edge.dark_grey + edge.bright_grey - grey,
  ];
  const [seen, mirrored] = [edge.profile, edge.profile.map(mirror)].map((curve) =>
    curve.filter(([distance]) => Math.abs(distance) <= reach),
  );
  const y = rangeOf([...seen, ...mirrored].map(([, grey]) => grey));
  const chart = new Chart(`Edge profile of ${name}`, {
    x: [-reach, reach],
    y,
    height: 140,
    xTicks: 8,
    yTicks: 6,
  });
  const [corrected, half] = [-edge.offset_px, K * edge.u_offset_px];
  chart.box("band", [corrected - half, corrected + half], y);
  chart.upright("reference", corrected);
  chart.upright("detected dashed", 0);
  chart.line("mirrored", mirrored);
  chart.line("trace", seen);
  return chart.node;
}

function legend() {
  /** @param {string} words @param {...[string, string]} marks each a look and a path */
  const entry = (words, ...marks) =>
    html(
      "span",
      {},
      svg(
        "svg",
        { viewBox: "0 0 18 12", "aria-hidden": "true" },
        ...marks.map(([look, d]) => svg("path", { class: look, d })),
      ),
      words,
    );
  return html(
    "div",
    { class: "chart-key hint" },
    entry("profile", ["trace", "M0 6H18"]),
    entry("mirrored, to show asymmetry", ["mirrored", "M0 6H18"]),
    entry("detected edge", ["detected dashed", "M9 0V12"]),
    entry("corrected edge, 95 % band", ["band", "M0 0H18V12H0"], ["reference", "M9 0V12"]),
  );
}

/** @param {string} name @param {Edge} edge */
function profileFigure(name, edge) {
  if (!hasProfile(edge)) return figure("Edge profile", `${name}: none could be read`);
  return figure(
    "Edge profile",
    `of ${name}`,
    hint(figuresOf(edge)),
    chartOf(edge, name),
    html("p", { class: "hint axis-title" }, "Grey against distance from the detected edge (px)"),
    legend(),
  );
}

/** Of many elements, those with the least sure edges.
 * @param {MeasuredElement[]} elements */
export function edgeProfiles(elements) {
  const edges = elements.flatMap(({ name, edge }) => (edge ? [{ name, edge }] : []));
  const isShortened = edges.length > MOST_PROFILES;
  if (isShortened) edges.sort((a, b) => b.edge.u_offset_px - a.edge.u_offset_px);
  const note = `These are the ${MOST_PROFILES} of ${edges.length} profiles with the widest bands.`;
  return [
    ...edges.slice(0, MOST_PROFILES).map(({ name, edge }) => profileFigure(name, edge)),
    ...(isShortened ? [hint(note)] : []),
  ];
}
