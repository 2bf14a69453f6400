import { boards } from "./boards.js";
import { causes, controls } from "./causes.js";
import { chart } from "./chart.js";
import { card, dayOf, html, number, remark, table } from "./dom.js";
import { newFindings, silenced } from "./findings.js";
import { Folders } from "./folders.js";
import { journal } from "./journal.js";
import { Rows } from "./rows.js";
import { View } from "./view.js";

/** Each format so far has only added to the one before. */
const FORMATS = [1, 2, 3];

/** `better` is the sign of a change for the better. */
const TOTALS = [
  { metric: "kbuild_units", name: "Units", better: 0, unit: "" },
  { metric: "kbuild_shipped_units", name: "Shipped units", better: 0, unit: "" },
  { metric: "kbuild_dead_units", name: "Dead units", better: -1, unit: "" },
  { metric: "kbuild_orphaned_files", name: "Orphaned files", better: -1, unit: "" },
  { metric: "kbuild_missing_sources", name: "Missing sources", better: -1, unit: "" },
  { metric: "kbuild_unknown_files", name: "Unknown files", better: -1, unit: "" },
  { metric: "kbuild_unbuilt_lines", name: "Unbuilt lines", better: -1, unit: "" },
  { metric: "kbuild_built_density", name: "Files built", better: 1, unit: "%" },
];

const CURVES = [
  { metric: "kbuild_dead_units", name: "Dead units", style: "kbuild-dead" },
  { metric: "kbuild_orphaned_files", name: "Orphaned files", style: "kbuild-orphaned" },
  { metric: "kbuild_unknown_files", name: "Unknown files", style: "kbuild-unknown" },
];

/**
 * @param {Record<string, string>} attributes
 * @param {string | undefined} href
 * @param {string} name
 * @param {string} value
 * @param {...Node} more
 */
function tile(attributes, href, name, value, ...more) {
  return html(
    href ? "a" : "div",
    { class: "kbuild-card kbuild-total", ...attributes, ...(href ? { href } : {}) },
    html("span", {}, name),
    html("b", {}, value),
    ...more,
  );
}

/**
 * @param {Source} source
 * @param {Map<string, Point[]>} history
 * @param {PageData} data
 */
function totals(source, history, { findingsByRule, boards = [], baseline, newCount }) {
  const hasBoards = boards.some((board) => board.status !== "REMOVED");
  const tiles = TOTALS.filter(
    ({ metric }) => history.has(metric) && (hasBoards || metric !== "kbuild_shipped_units"),
  ).map(({ metric, name, better, unit }) => {
    const [now, before] = (history.get(metric) ?? []).slice(-2).reverse();
    const change = now && before ? now.value - before.value : 0;
    const mood = ["worse", "same", "better"][Math.sign(change * better) + 1];
    const since = change === 0 ? "no change" : `${change > 0 ? "+" : "−"}${number(Math.abs(change))}${unit}`;
    const trend = before ? [html("span", { class: `kbuild-${mood}`, title: "Since the analysis before" }, since)] : [];
    return tile(
      { "data-metric": metric },
      source.measure(metric),
      name,
      now ? number(now.value) + unit : "–",
      ...trend,
    );
  });
  if (findingsByRule) {
    const count = Object.values(findingsByRule).reduce((sum, one) => sum + one, 0);
    const news = baseline
      ? [html("span", { class: newCount > 0 ? "kbuild-worse" : "kbuild-same" }, `${number(newCount)} new`)]
      : [];
    tiles.unshift(tile({ "data-total": "findings" }, source.issues([]), "Findings", number(count), ...news));
  }
  return html("div", { class: "kbuild-totals" }, ...tiles);
}

/**
 * @param {Source} source
 * @param {PageData} data
 */
function rules(source, { findingsByRule }) {
  const rows = Object.entries(findingsByRule ?? {}).map(([rule, count]) => {
    const href = source.issues([], rule);
    return [href ? html("a", { href }, rule) : rule, count];
  });
  return rows.length > 0
    ? table(["Rule", "Findings"], rows)
    : remark(findingsByRule ? "The active rules find nothing." : "They are recorded from the next analysis on.");
}

/** @param {Revision[]} all */
function revisions(all) {
  const rows = all.map(({ name, time, totals, failure }) => [
    failure ? `${name} cannot be analysed: ${failure}` : name,
    html("span", { class: "kbuild-count" }, dayOf(time)),
    ...(totals ? [totals.units, totals.dead, totals.orphan, totals.unknown] : ["", "", "", ""]),
  ]);
  return table(["Revision", "Date", "Units", "Dead", "Orphaned", "Unknown"], rows);
}

/** @param {Record<string, number>} counts */
function architectures(counts) {
  const rows = Object.entries(counts).sort(([, a], [, b]) => b - a);
  const half = rows.length > 10 ? Math.ceil(rows.length / 2) : rows.length;
  const tables = [rows.slice(0, half), rows.slice(half)].filter((part) => part.length > 0);
  return rows.length === 0
    ? remark("This tree has no architectures.")
    : columns(...tables.map((part) => table(["Architecture", "Units"], part)));
}

/** @type {Record<string, string>} */
const TYPES = { header: "Headers", "device-tree": "Device trees", rust: "Rust files" };

/** @param {NonNullable<PageData["otherTypes"]>} types */
function otherTypes(types) {
  const rows = Object.entries(types).map(([type, { dead, orphan, unknown }]) => [
    TYPES[type] ?? type,
    dead,
    orphan,
    unknown,
  ]);
  return table(["Type", "Dead", "Orphaned", "Unknown"], rows);
}

/** @param {string} clause as the scanner's log has it */
function sentence(clause) {
  return html(
    "p",
    {},
    clause.replace(/^the(re)? /, (word) => `T${word.slice(1)}`),
  );
}

/** @param {...Node} cards */
function columns(...cards) {
  return html("div", { class: "kbuild-columns" }, ...cards);
}

/**
 * Draws the page of a project on a server, or of a report in a file.
 *
 * @param {HTMLElement} root
 * @param {Source} source
 */
export async function show(root, source) {
  const data = await source.data();
  const title = html("h1", {}, data?.title ? `Kbuild: ${data.title}` : "Kbuild");
  if (!data || !FORMATS.includes(data.format)) {
    const why = data
      ? "A later release of kbuildlint made the last analysis. Scan the project again."
      : await source.whyEmpty();
    root.replaceChildren(title, card("Nothing to show", remark(why)));
    return;
  }
  if (data.failure) {
    root.replaceChildren(title, card("The last analysis failed", sentence(data.failure)));
    return;
  }
  const [history, accepted] = await Promise.all([
    source.history(
      TOTALS.map((total) => total.metric),
      data,
    ),
    source.accepted(),
  ]);
  // A report marks each file whose date is in doubt, and old data on a server does not.
  const lists = new Rows(source, data.revisions ? 0 : (data.journalStart ?? 0));
  const view = new View();
  const curves = CURVES.map((curve) => ({ ...curve, points: history.get(curve.metric) ?? [] }));
  const isCheck = data.revisions?.length === 0;
  const incomplete =
    data.incompleteCount === 0
      ? [remark("Nothing: the analysis is complete.")]
      : lists.list(data.incomplete, data.incompleteCount, source.rest);
  const cards = [
    totals(source, history, data),
    data.warnings?.length && card("Warnings", ...data.warnings.map(sentence)),
    (data.baseline || !data.revisions) && card("New findings", ...newFindings(lists, data, accepted)),
    data.boards && card("Boards", ...boards(lists, data)),
    card("Causes", controls(view, data), causes(lists, view, data)),
    columns(card("Folders", new Folders(source, view, data).element), card("Findings by rule", rules(source, data))),
    !isCheck &&
      card(
        "Over time",
        curves[0].points.length > 0 ? chart(curves) : remark("There is no history yet."),
        ...(data.revisions ? [revisions(data.revisions)] : []),
      ),
    !isCheck && card("Changes in dead files", ...journal(lists, data)),
    card("Silenced findings", ...silenced(lists, data)),
    columns(
      card("Files by class", table(["Class", "Files"], Object.entries(data.classes))),
      card("Units by architecture", architectures(data.architectures)),
    ),
    data.otherTypes && card("Other types of file", otherTypes(data.otherTypes)),
    card("Not analysed", ...incomplete),
    data.release && remark(`Made by kbuildlint ${data.release}.`),
  ];
  root.replaceChildren(title, ...cards.filter((part) => part instanceof Node));
}
