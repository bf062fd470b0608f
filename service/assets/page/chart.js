// A small chart with two axes, as SVG.

import { html, svg } from "./dom.js";
import { decimalsFor } from "./format.js";

/** @import {Pair} from "./types.js" */

export const CHART_WIDTH = 320;

/** @param {string} title @param {string} note @param {...Node} content */
export const figure = (title, note, ...content) =>
  html(
    "figure",
    {},
    html("figcaption", {}, html("strong", {}, title), html("span", { class: "hint" }, note)),
    ...content,
  );

/** @param {Pair[]} points */
export const pathThrough = (points) =>
  points.map(([x, y], i) => `${i ? "L" : "M"}${x.toFixed(1)} ${y.toFixed(1)}`).join("");

/** The values' range, with a little room.
 * @param {number[]} values @returns {Pair} */
export function rangeOf(values, room = 0.06) {
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const margin = most > least ? room * (most - least) : 1;
  return [least - margin, most + margin];
}

/** At most `most` round numbers in the range.
 * @param {Pair} range @param {number} most */
function ticks([from, to], most) {
  const rough = (to - from) / most;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const first = Math.ceil(from / step);
  return Array.from({ length: most + 1 }, (_, i) => (first + i) * step + 0)
    .filter((at) => at <= to)
    .map((at) => ({ at, text: at.toFixed(decimalsFor(1.001 * step, 1)) }));
}

export class Chart {
  /** @param {string} label for screen readers
   * @param {{x: Pair, y: Pair, height?: number, xTicks?: number, yTicks?: number}} axes */
  constructor(label, { x, y, height = 92, xTicks = 4, yTicks = 3 }) {
    const levels = yTicks ? ticks(y, yTicks) : [];
    this.ranges = { x, y };
    this.left = 8 + 6.6 * Math.max(0, ...levels.map(({ text }) => text.length));
    this.bottom = height - (xTicks ? 17 : 6);
    this.node = svg("svg", {
      viewBox: `0 0 ${CHART_WIDTH} ${height}`,
      role: "img",
      "aria-label": label,
    });
    for (const { at, text } of levels) {
      this.level("grid", at);
      this.node.append(
        svg(
          "text",
          { x: this.left - 5, y: this.place([0, at])[1] + 4, "text-anchor": "end" },
          text,
        ),
      );
    }
    for (const { at, text } of xTicks ? ticks(x, xTicks) : []) {
      const [across] = this.place([at, 0]);
      this.upright("grid", at);
      if (Math.min(across, CHART_WIDTH - across) < 3.3 * text.length) continue;
      this.node.append(svg("text", { x: across, y: height - 3, "text-anchor": "middle" }, text));
    }
  }

  /** @param {Pair} point @returns {Pair} */
  place(point) {
    const [across, up] = [this.ranges.x, this.ranges.y].map(
      ([from, to], i) => (point[i] - from) / (to - from),
    );
    return [
      this.left + across * (CHART_WIDTH - 6 - this.left),
      this.bottom - up * (this.bottom - 6),
    ];
  }

  /** @param {string} look a CSS class @param {Pair[]} points */
  line(look, points) {
    this.node.append(
      svg("path", { class: look, d: pathThrough(points.map((point) => this.place(point))) }),
    );
  }

  /** A line across the whole chart.
   * @param {string} look @param {number} y */
  level(look, y) {
    this.line(
      look,
      this.ranges.x.map((x) => [x, y]),
    );
  }

  /** A line up the whole chart.
   * @param {string} look @param {number} x */
  upright(look, x) {
    this.line(
      look,
      this.ranges.y.map((y) => [x, y]),
    );
  }

  /** @param {string} look @param {Pair} across @param {Pair} up */
  box(look, [left, right], [low, high]) {
    this.line(look, [
      [left, low],
      [left, high],
      [right, high],
      [right, low],
    ]);
    if (look === "band") this.node.prepend(this.node.lastChild ?? "");
  }

  /** @param {string} look @param {Pair[]} points */
  dots(look, points, r = 2) {
    for (const [cx, cy] of points.map((point) => this.place(point)))
      this.node.append(svg("circle", { class: look, cx, cy, r }));
  }
}
