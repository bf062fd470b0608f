// What lies behind the chosen characteristic or ray.

import { Chart, figure, rangeOf } from "./chart.js";
import { byId, hint, html, rebuild, setText, svg } from "./dom.js";
import { edgeProfiles } from "./edge_profile.js";
import { formPlots } from "./form_plot.js";
import { counted, percent, significant, small } from "./format.js";
import { characteristicsOf, elementsOf, operandsOf } from "./plan_tree.js";
import { detailed } from "./results_pane.js";
import { state } from "./state.js";

/** @import {Characteristic, Histogram, MeasuredElement, RayDetails, Result} from "./types.js" */

/** @param {Characteristic} characteristic */
function budget({ budget: terms, u, k, unit, left_out: leftOut }) {
  const largest = Math.max(...terms.map((term) => term.u)) || 1;
  const cells = terms.flatMap((term) => [
    html("span", {}, term.source),
    svg(
      "svg",
      { "aria-hidden": "true" },
      svg("rect", { class: "bar", height: "100%", width: `${(100 * term.u) / largest}%` }),
    ),
    html("span", {}, small(term.u, unit)),
  ]);
  const note = `u = ${small(u, unit)}${k ? `, k = ${k.toFixed(2)}` : ""}`;
  const omissions = leftOut.length > 0 ? [hint(`Not in U: ${leftOut.join("; ")}.`)] : [];
  return figure("Budget", note, html("div", { class: "budget" }, ...cells), ...omissions);
}

/** @param {Characteristic} characteristic @param {Histogram} histogram */
function trials({ interval, value, coverage }, { from, to, counts }) {
  if (counts.length === 0) return figure("Monte Carlo", "the trials do not vary");
  const top = Math.max(...counts);
  const chart = new Chart("Histogram of the trials", {
    x: rangeOf([from, to, value], 0.02),
    y: [0, top],
    yTicks: 0,
  });
  const width = (to - from) / counts.length;
  counts.forEach((count, i) => {
    const centre = from + (i + 0.5) * width;
    const isCovered = centre >= interval[0] && centre <= interval[1];
    chart.box(
      isCovered ? "bar" : "tail",
      [centre - 0.45 * width, centre + 0.45 * width],
      [0, count],
    );
  });
  chart.upright("reference", value);
  return figure("Monte Carlo", `blue: the ${percent(coverage)} interval`, chart.node);
}

/** @param {Characteristic} characteristic */
function trend({ name, interval, limits }) {
  const values = state.trends.get(name) ?? [];
  if (state.still && state.status?.camera) return figure("Trend", "shown for live frames");
  if (values.length < 2) return figure("Trend", "needs a series of results");
  const last = values.length - 1;
  const y = rangeOf([...values, ...interval], 0.12);
  const chart = new Chart("Trend", { x: [0, last], y, xTicks: 0, height: 80, yTicks: 4 });
  chart.box("band", [0, last], interval);
  for (const limit of limits ?? []) {
    if (limit !== null && limit > y[0] && limit < y[1]) chart.level("limit", limit);
  }
  chart.line(
    "trace",
    values.map((value, i) => [i, value]),
  );
  return figure(
    "Trend",
    `last ${counted(values.length, "result")}; band: this one ± U`,
    chart.node,
  );
}

/** An element that joins others has its edges in those.
 * @param {Result} result @param {MeasuredElement[]} elements */
function withTheirParts(result, elements) {
  const names = elementsOf(state.plan?.tree ?? {})
    .filter((planned) => elements.some(({ name }) => name === planned.name))
    .flatMap((planned) => planned.join ?? planned.name);
  return result.elements.filter(({ name }) => names.includes(name));
}

/** @param {Result} result @param {Characteristic} characteristic */
function characteristicDetails(result, characteristic) {
  const planned = characteristicsOf(state.plan?.tree ?? {}).find(
    ({ name }) => name === characteristic.name,
  );
  const elements = result.elements.filter(
    ({ name }) => planned && operandsOf(planned).includes(name),
  );
  if (characteristic.status !== "ok") return [hint(`Not measured: ${characteristic.status}`)];
  const histogram = state.snapshot?.histograms?.[result.characteristics.indexOf(characteristic)];
  return [
    budget(characteristic),
    ...edgeProfiles(withTheirParts(result, elements)),
    ...(histogram ? [trials(characteristic, histogram)] : []),
    trend(characteristic),
    ...elements.flatMap((element) => formPlots(element, result.unit, state.plan?.tree ?? {})),
    ...(result.axes ? [hint(`Axes: ${result.axes}.`)] : []),
    ...(result.decision_rule ? [hint(`Decisions: ${result.decision_rule.description}.`)] : []),
  ];
}

/** @param {RayDetails} ray */
function greyProfile({ profile, threshold, window_px: span, edge_px: edge }) {
  if (profile.length < 2) return hint("This ray lies outside the image.");
  const x = rangeOf(
    profile.map((sample) => sample[0]),
    0.02,
  );
  const chart = new Chart("Grey profile", { x, y: [0, 255], height: 170, xTicks: 6, yTicks: 6 });
  if (span) chart.box("band", span, [0, 255]);
  if (threshold !== undefined) chart.level("reference dashed", threshold);
  if (edge !== undefined) chart.upright("reference", edge);
  chart.line("trace", profile);
  chart.dots("bar", profile, 1.6);
  if (edge === undefined) return figure("Grey profile", "pixels along the ray", chart.node);
  const key = `Edge at ${edge.toFixed(3)} px (solid), threshold ${threshold?.toFixed(1)} (dashed), window (shaded).`;
  return figure("Grey profile", "pixels along the ray", chart.node, hint(key));
}

/** @param {Result} result @param {RayDetails} ray */
function rayDetails(result, ray) {
  const point = result.elements.find(({ name }) => name === ray.element)?.points[ray.number];
  const remarks = [
    point?.clipped && "clipped",
    point?.extrapolated && "outside the model's trained range",
  ];
  const summary =
    point?.status === "ok"
      ? [`u = ${small(point.u, result.unit)}`, ...remarks].filter(Boolean).join(", ")
      : `Not used: ${point?.status}`;
  const features = Object.entries(ray.features ?? {}).map(([name, value]) =>
    html(
      "div",
      {},
      html("span", { class: "hint" }, name),
      Number.isInteger(value) ? String(value) : significant(value, 3),
    ),
  );
  const list =
    features.length > 0
      ? [figure("Features", "", html("div", { class: "features" }, ...features))]
      : [];
  return [html("p", {}, summary), greyProfile(ray), ...list];
}

export function renderDetails() {
  if (state.tab !== "results") return;
  const { result, ray } = state.snapshot ?? {};
  const characteristic = detailed();
  const shownRay = state.ray && ray;
  byId("close-ray").hidden = !shownRay;
  setText(
    byId("details-title"),
    shownRay ? `${shownRay.element}, ray ${shownRay.number}` : (characteristic?.name ?? "Details"),
  );
  rebuild(byId("details"), [result, shownRay, characteristic], () => {
    if (!result || !characteristic)
      return [
        hint("A result's budget, edge profile, Monte Carlo histogram, trend and form appear here."),
      ];
    return shownRay ? rayDetails(result, shownRay) : characteristicDetails(result, characteristic);
  });
}
