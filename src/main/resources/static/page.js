import { boards } from "./boards.js";
import { chart } from "./chart.js";
import { card, html, number, remark, table } from "./dom.js";
import { journal } from "./journal.js";
import { Project } from "./project.js";
import { Rows } from "./rows.js";
import { Treemap } from "./treemap.js";

/** Each format so far has only added to the one before. */
const FORMATS = [1, 2, 3];

const IN_THE_LOG = "The scanner's log has them all.";

const SHIPPED = "kbuild_shipped_units";

/** `better` is the sign of a change for the better. */
const TOTALS = [
  { metric: "kbuild_units", name: "Units", better: 0, unit: "" },
  { metric: SHIPPED, name: "Shipped units", better: 0, unit: "" },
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
 * @param {boolean} hasBoards
 */
function totals(project, history, hasBoards) {
  const tiles = TOTALS.filter(({ metric }) => hasBoards || metric !== SHIPPED).map(({ metric, name, better, unit }) => {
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
 * @param {Rows} lists
 * @param {PageData} data
 * @param {number} accepted
 */
function newFindings(lists, data, accepted) {
  const undecided = data.isUndecided
    ? [remark("The gate counts the missing baseline as one new finding. The warning above says what to set.")]
    : [];
  if (!data.baseline) {
    return data.isUndecided ? undecided : [remark("There is no baseline yet, so no finding counts as new.")];
  }
  const source = data.baselineSource ? `; ${data.baselineSource}` : "";
  const heading = remark(`${data.newCount === 0 ? "None" : number(data.newCount)} since ${data.baseline}${source}.`);
  const list =
    data.newCount === 0
      ? []
      : [...lists.list(data.newFindings, data.newCount, IN_THE_LOG), ...acceptance(lists, data, accepted)];
  return [heading, ...undecided, ...list];
}

/**
 * @param {Rows} lists
 * @param {PageData} data
 * @param {number} accepted
 */
function acceptance(lists, { newCount, isUndecided, obstacles, obstacleCount = 0 }, accepted) {
  if (!obstacles) {
    return [];
  }
  const left = newCount - accepted + (isUndecided ? 1 : 0);
  const counted = accepted > 0 ? `Accepted: ${number(accepted)}. The gate counts ${number(left)}. ` : "";
  if (accepted === newCount) {
    return [remark(counted)];
  }
  const how = remark(
    `${counted}A finding whose issue is accepted or marked a false positive leaves the gate's count at the next scan. ` +
      "To silence one instead, put the comment “kbuildlint: ignore RULE” on its line.",
  );
  return obstacleCount === 0
    ? [how]
    : [
        how,
        html("h3", {}, "Where accepting the issue is not enough"),
        ...lists.list(obstacles, obstacleCount, IN_THE_LOG),
      ];
}

/**
 * @param {Rows} lists
 * @param {PageData} data
 */
function silenced(lists, data) {
  if (!data.silenced) {
    return [remark("They are recorded from the next analysis on.")];
  }
  /** @type {[string, Row[] | undefined, number | undefined, string][]} */
  const parts = [
    ["Since the baseline", data.newlySilenced, data.newlySilencedCount, IN_THE_LOG],
    [
      data.baseline ? "In the baseline too" : "All",
      data.silenced,
      data.silencedCount,
      "“kbuildlint check --format json” has them all.",
    ],
    ["Comments that silence nothing", data.idleComments, data.idleCommentCount, IN_THE_LOG],
  ];
  const shown = parts.flatMap(([title, rows = [], count = 0, rest]) =>
    count > 0 ? [html("h3", {}, `${title}: ${number(count)}`), ...lists.list(rows, count, rest)] : [],
  );
  return shown.length > 0 ? shown : [remark("Nothing is silenced.")];
}

/**
 * @param {Rows} lists
 * @param {PageData} data
 */
function unbuilt(lists, { unbuilt: rows, unbuiltCount: count = 0 }) {
  if (!rows || count === 0) {
    return [remark(rows ? "None." : "They are recorded from the next analysis on.")];
  }
  const summary = html("summary", {}, `${number(count)}, those that died last at the top`);
  return [
    html(
      "details",
      {},
      summary,
      ...lists.list(rows, count, "The measures of dead units and orphaned files have them all."),
    ),
  ];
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

/** @param {string} clause as the scanner's log has it */
function sentence(clause) {
  return html(
    "p",
    {},
    clause.replace(/^the(re)? /, (word) => `T${word.slice(1)}`),
  );
}

/**
 * @param {HTMLElement} root
 * @param {PageOptions} options
 */
export async function show(root, options) {
  const project = new Project(options);
  const [data, history, accepted] = await Promise.all([
    project.data(),
    project.history(TOTALS.map((total) => total.metric)),
    project.accepted(),
  ]);
  const title = html("h1", {}, "Kbuild");
  if (!data || !FORMATS.includes(data.format)) {
    const why = data
      ? "A later release of kbuildlint made the last analysis. Scan the project again."
      : "No Kbuild tree has been analysed here. If the tree is in a subfolder, set sonar.kbuild.root and scan again.";
    root.replaceChildren(title, card("Nothing to show", remark(why)));
    return;
  }
  if (data.failure) {
    root.replaceChildren(title, card("The last analysis failed", sentence(data.failure)));
    return;
  }
  const lists = new Rows(project, data.journalStart ?? 0);
  const lines = [
    { name: "Dead units", style: "kbuild-dead", points: history.get("kbuild_dead_units") ?? [] },
    { name: "Orphaned files", style: "kbuild-orphaned", points: history.get("kbuild_orphaned_files") ?? [] },
  ];
  const incomplete =
    data.incompleteCount === 0
      ? [remark("Nothing: the analysis is complete.")]
      : lists.list(data.incomplete, data.incompleteCount, IN_THE_LOG);
  root.replaceChildren(
    title,
    totals(project, history, data.boards?.some((board) => board.status !== "REMOVED") ?? false),
    ...(data.warnings?.length ? [card("Warnings", ...data.warnings.map(sentence))] : []),
    card("New findings", ...newFindings(lists, data, accepted)),
    ...(data.boards ? [card("Boards", ...boards(lists, data))] : []),
    card("Changes in dead files", ...journal(lists, data)),
    html(
      "div",
      { class: "kbuild-columns" },
      card("Unbuilt files by folder", new Treemap(data, (folders) => project.issues(folders)).element),
      card("Over time", lines[0].points.length > 0 ? chart(lines) : remark("There is no history yet.")),
    ),
    card("Dead and orphaned files", ...unbuilt(lists, data)),
    card("Silenced findings", ...silenced(lists, data)),
    html(
      "div",
      { class: "kbuild-columns" },
      card("Files by class", table(["Class", "Files"], Object.entries(data.classes))),
      card("Units by architecture", architectures(data.architectures)),
    ),
    card("Not analysed", ...incomplete),
  );
}
