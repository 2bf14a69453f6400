import { dateOf, dayOf, html, number, svg } from "./dom.js";

const HEIGHT = 260;
const MARGIN = { left: 56, right: 14, top: 12, bottom: 28 };
const GRID_LINES = 4;

/**
 * A round step for which the grid reaches the highest value.
 *
 * @param {number} highest
 */
function gridStep(highest) {
  const least = Math.max(1, highest / GRID_LINES);
  const unit = 10 ** Math.floor(Math.log10(least));
  return unit * Math.ceil(least / unit);
}

/** @typedef {{name: string, style: string, points: Point[]}} Series */

/**
 * Lines over time. They are drawn again when the width changes, so that the labels keep their size.
 *
 * @param {Series[]} series
 */
export function chart(series) {
  const frame = html("div", {}, plot(series, 560));
  new ResizeObserver(() =>
    requestAnimationFrame(() => frame.replaceChildren(plot(series, Math.max(200, frame.clientWidth)))),
  ).observe(frame);
  const legend = series.map((line) => html("span", { class: line.style }, line.name));
  return html("div", { class: "kbuild-chart" }, html("p", { class: "kbuild-legend" }, ...legend), frame);
}

/**
 * @param {Series[]} series
 * @param {number} width
 */
function plot(series, width) {
  const points = series.flatMap((line) => line.points);
  const first = Math.min(...points.map((point) => point.time));
  const last = Math.max(...points.map((point) => point.time));
  const step = gridStep(Math.max(...points.map((point) => point.value)));
  const right = width - MARGIN.right;
  const bottom = HEIGHT - MARGIN.bottom;
  const x = (/** @type {number} */ time) =>
    MARGIN.left + (right - MARGIN.left) * (last > first ? (time - first) / (last - first) : 0.5);
  const y = (/** @type {number} */ value) => bottom - ((bottom - MARGIN.top) * value) / (step * GRID_LINES);

  const summary = series.map((line) => `${line.name}: ${line.points.slice(-10).map((p) => p.value)}`).join("; ");
  const picture = svg("svg", { viewBox: `0 0 ${width} ${HEIGHT}`, role: "img", "aria-label": summary });
  for (let value = 0; value <= step * GRID_LINES; value += step) {
    picture.append(
      svg("line", { class: "kbuild-grid", x1: MARGIN.left, x2: right, y1: y(value), y2: y(value) }),
      svg("text", { x: MARGIN.left - 8, y: y(value) + 4, "text-anchor": "end" }, number(value)),
    );
  }
  for (const time of new Set([first, last])) {
    const anchor = first === last ? "middle" : time === first ? "start" : "end";
    picture.append(
      svg(
        "text",
        { x: x(time), y: HEIGHT - 6, "text-anchor": anchor },
        width < 320 ? new Date(time).toISOString().slice(0, 10) : dayOf(time),
      ),
    );
  }
  for (const line of series) {
    const dots = line.points.map(({ time, value, name }) =>
      svg(
        "circle",
        { cx: x(time), cy: y(value), r: 3.5 },
        svg("title", {}, `${name ? `${name}, ` : ""}${dateOf(time)}: ${value}`),
      ),
    );
    const path = line.points.map(({ time, value }) => `${x(time)},${y(value)}`).join(" ");
    picture.append(svg("g", { class: line.style }, svg("polyline", { points: path }), ...dots));
  }
  return picture;
}
