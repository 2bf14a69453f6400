import { button, html, number, remark, table } from "./dom.js";

/** More rows than this are shown on request. */
const TOP_ROWS = 10;

const RANKS = { files: "unbuilt files", lines: "unbuilt lines", findings: "findings" };

/**
 * The filter and the order, for causes and folders alike.
 *
 * @param {import("./view.js").View} view
 * @param {PageData} data
 */
export function controls(view, data) {
  const filter = /** @type {HTMLInputElement} */ (
    html("input", { type: "search", value: view.filter, placeholder: "a path, a symbol or a rule" })
  );
  filter.addEventListener("input", () => view.change({ filter: filter.value }));
  const rank = /** @type {HTMLSelectElement} */ (
    html("select", {}, ...Object.entries(RANKS).map(([value, name]) => html("option", { value }, name)))
  );
  rank.value = view.rank in RANKS ? view.rank : "files";
  rank.addEventListener("change", () => view.change({ rank: rank.value }));
  return html(
    "div",
    { class: "kbuild-controls" },
    html("label", {}, "Filter", filter),
    ...(data.findingsByRule ? [html("label", {}, "Rank by", rank)] : []),
  );
}

/**
 * A table whose first rows are shown, with a button for the rest. Data before format 3 has only the first count.
 *
 * @param {string[]} headings
 * @param {(() => (Node | string | number)[])[]} rows
 * @param {PageData} data
 */
export function ranking(headings, rows, data) {
  const columns = data.findingsByRule ? headings.length : headings.length - 2;
  const tableOf = (/** @type {number} */ count) =>
    table(
      headings.slice(0, columns),
      rows.slice(0, count).map((row) => row().slice(0, columns)),
    );
  const element = html("div", { class: "kbuild-ranking" }, tableOf(TOP_ROWS));
  if (rows.length > TOP_ROWS) {
    const showAll = () => {
      element.replaceChildren(tableOf(rows.length));
      // The button that had the focus is gone.
      const next = element.querySelectorAll("tr")[TOP_ROWS + 1];
      next.tabIndex = -1;
      next.focus();
    };
    element.append(button(showAll, `Show all ${number(rows.length)}`));
  }
  return element;
}

/** @param {Row} row */
function countsOfCause({ files, count = 0, lines = 0, findings = 0 }) {
  return { files: files ? count : 0, lines, findings };
}

/**
 * What one change would clear, row by row.
 *
 * @param {import("./rows.js").Rows} lists
 * @param {import("./view.js").View} view
 * @param {PageData} data
 */
export function causes(lists, view, data) {
  if (!data.unbuilt) {
    return remark("They are recorded from the next analysis on.");
  }
  const all = [...data.unbuilt, ...(data.otherCauses ?? [])];
  const isCut = (data.causeCount ?? 0) > all.length;
  const cut = isCut
    ? [
        remark(
          `There is room for the largest ${number(all.length)} of ${number(data.causeCount ?? 0)} causes. “kbuildlint check” has them all.`,
        ),
      ]
    : [];
  const folded = lists.with({ maxOpenFiles: 0 });
  const element = html("div", {});
  view.show(() => {
    const shown = all.filter((row) => {
      const paths = [row, ...(row.files ?? []), ...(row.evidence ?? [])].map((place) => place.path);
      return paths.some((path) => view.holds(path)) && view.matches([...paths, row.text, row.rule ?? ""]);
    });
    const rows = view.ranked(shown, countsOfCause).map((row) => () => {
      const { files, lines, findings } = countsOfCause(row);
      return [html("div", { class: "kbuild-rows" }, ...folded.row(row)), files, lines, findings];
    });
    const scope = `${view.folder ? ` in ${view.folder}/` : ""}${view.filter ? " that match the filter" : ""}`;
    const status = html(
      "p",
      { class: "kbuild-remark", role: "status" },
      `Causes${scope}: ${rows.length > 0 ? number(rows.length) : "none"}.`,
    );
    element.replaceChildren(
      status,
      ...(rows.length > 0 ? [ranking(["Cause", "Files", "Lines", "Findings"], rows, data)] : []),
      ...cut,
    );
  });
  return element;
}
