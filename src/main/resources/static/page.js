import { chart } from "./chart.js";
import { card, html, number, remark, table } from "./dom.js";
import { Project } from "./project.js";
import { Treemap } from "./treemap.js";

const FORMAT = 1;

/** `better` is the sign of a change for the better. */
const TOTALS = [
  { metric: "kbuild_units", name: "Units", better: 0, unit: "" },
  { metric: "kbuild_dead_units", name: "Dead units", better: -1, unit: "" },
  { metric: "kbuild_orphaned_files", name: "Orphaned files", better: -1, unit: "" },
  { metric: "kbuild_missing_sources", name: "Missing sources", better: -1, unit: "" },
  { metric: "kbuild_unknown_files", name: "Unknown files", better: -1, unit: "" },
  { metric: "kbuild_unbuilt_lines", name: "Unbuilt lines", better: -1, unit: "" },
  { metric: "kbuild_built_density", name: "Files built", better: 1, unit: "%" },
];

/**
 * @param {Project} project
 * @param {Map<string, Point[]>} history
 */
function totals(project, history) {
  const tiles = TOTALS.map(({ metric, name, better, unit }) => {
    const [now, before] = (history.get(metric) ?? []).slice(-2).reverse();
    const change = now && before ? now.value - before.value : 0;
    const mood = ["worse", "same", "better"][Math.sign(change * better) + 1];
    const since = change === 0 ? "no change" : `${change > 0 ? "+" : "−"}${number(Math.abs(change))}${unit}`;
    return html(
      "a",
      {
        class: "kbuild-card kbuild-total",
        href: project.link("/component_measures", { metric }),
        "data-metric": metric,
      },
      html("span", {}, name),
      html("b", {}, now ? number(now.value) + unit : "–"),
      html("span", { class: `kbuild-${mood}`, title: "Since the last analysis" }, before ? since : "first analysis"),
    );
  });
  return html("div", { class: "kbuild-totals" }, ...tiles);
}

/**
 * @param {Project} project
 * @param {Row[]} rows the first of them
 * @param {number} count
 */
function places(project, rows, count) {
  const link = (/** @type {Row} */ row) =>
    html("a", { href: project.code(row) }, row.line ? `${row.path}:${row.line}` : row.path);
  const list = table(
    rows[0]?.rule ? ["Place", "Finding", "Rule"] : ["Place", "Reason"],
    rows.map((row) => [link(row), row.text, ...(row.rule ? [row.rule] : [])]),
  );
  return count > rows.length
    ? [list, remark(`The scanner's log has the other ${number(count - rows.length)}.`)]
    : [list];
}

/**
 * @param {Project} project
 * @param {PageData} data
 */
function newFindings(project, data) {
  if (!data.baseline) {
    return [remark("There is no baseline yet, so no finding counts as new.")];
  }
  const heading = remark(`${data.newCount === 0 ? "None" : number(data.newCount)} since ${data.baseline}.`);
  return data.newCount === 0 ? [heading] : [heading, ...places(project, data.newFindings, data.newCount)];
}

/** @param {Record<string, number>} counts */
function architectures(counts) {
  const rows = Object.entries(counts).sort(([, a], [, b]) => b - a);
  const half = rows.length > 10 ? Math.ceil(rows.length / 2) : rows.length;
  const tables = [rows.slice(0, half), rows.slice(half)].filter((part) => part.length > 0);
  return rows.length === 0
    ? remark("This tree has no architectures.")
    : html("div", { class: "kbuild-columns" }, ...tables.map((part) => table(["Architecture", "Units"], part)));
}

/**
 * @param {HTMLElement} root
 * @param {PageOptions} options
 */
export async function show(root, options) {
  const project = new Project(options);
  const [data, history] = await Promise.all([project.data(), project.history(TOTALS.map((total) => total.metric))]);
  const title = html("h1", {}, "Kbuild");
  if (data?.format !== FORMAT) {
    const why = data
      ? "Another release of kbuildlint made the last analysis. Scan the project again."
      : "No Kbuild tree has been analysed here. If the tree is in a subfolder, set sonar.kbuild.root and scan again.";
    root.replaceChildren(title, card("Nothing to show", remark(why)));
    return;
  }
  const lines = [
    { name: "Dead units", style: "kbuild-dead", points: history.get("kbuild_dead_units") ?? [] },
    { name: "Orphaned files", style: "kbuild-orphaned", points: history.get("kbuild_orphaned_files") ?? [] },
  ];
  const incomplete =
    data.incompleteCount === 0
      ? [remark("Nothing: the analysis is complete.")]
      : places(project, data.incomplete, data.incompleteCount);
  root.replaceChildren(
    title,
    totals(project, history),
    card("New findings", ...newFindings(project, data)),
    html(
      "div",
      { class: "kbuild-columns" },
      card("Unbuilt files by folder", new Treemap(data, (folders) => project.issues(folders)).element),
      card("Over time", lines[0].points.length > 0 ? chart(lines) : remark("There is no history yet.")),
    ),
    html(
      "div",
      { class: "kbuild-columns" },
      card("Files by class", table(["Class", "Files"], Object.entries(data.classes))),
      card("Units by architecture", architectures(data.architectures)),
    ),
    card("Not analysed", ...incomplete),
  );
}
