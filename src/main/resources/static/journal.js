import { dateOf, html, number, remark } from "./dom.js";

/** @type {Record<Change["fate"], {name: string, mood: string}>} */
const FATES = {
  DIED: { name: "died", mood: "worse" },
  CAME_BACK: { name: "came back", mood: "better" },
  DELETED: { name: "deleted", mood: "better" },
  UNCHECKED: { name: "no longer checked", mood: "worse" },
};

/** @param {Change} change */
function fateLabel({ fate, count }) {
  return html("span", { class: `kbuild-${FATES[fate].mood}` }, `${number(count)} ${FATES[fate].name}`);
}

/** @param {Change} change */
function deletedBy({ fate, rows }) {
  return fate === "DELETED" ? rows.flatMap((row) => row.files ?? []).map((file) => file.path) : [];
}

/**
 * The files that died, came back or were deleted, for each analysis. The newest is open.
 *
 * @param {import("./rows.js").Rows} lists
 * @param {PageData} data
 */
export function journal(lists, { analyses, analysisCount = 0, journalStart = 0, time: now, format }) {
  if (!analyses) {
    return [remark("They are recorded from the next analysis on.")];
  }
  const entries = analyses.map(({ time, version, changes }, index) => {
    const deleted = new Set([...lists.deleted, ...(format < 3 ? changes.flatMap(deletedBy) : [])]);
    lists = lists.with({ deleted, age: "had been dead since" });
    const title = `${dateOf(time)}${version ? `, version ${version}` : ""}: `;
    const labels = changes.flatMap((change, i) => [i > 0 ? ", " : "", fateLabel(change)]);
    const parts = changes.flatMap((change) => [
      html("h3", {}, fateLabel(change)),
      ...lists.with({ isPast: time !== now || change.fate === "DELETED" }).list(change.rows, change.count, ""),
    ]);
    const entry = html("details", { class: "kbuild-analysis" }, html("summary", {}, title, ...labels), ...parts);
    entry.toggleAttribute("open", index === 0);
    return entry;
  });
  if (analysisCount > analyses.length) {
    return [...entries, remark(`The list is cut after ${analyses.length} of ${number(analysisCount)} analyses.`)];
  }
  const others = entries.length > 0 ? "No other analysis" : "No analysis";
  const scope = lists.source.isPullRequest()
    ? "Against the target branch's last analysis, if it has one."
    : `${others} since ${dateOf(journalStart)} has changed which files are dead.`;
  return [...entries, remark(entries.length === 0 && lists.source.isPullRequest() ? `None. ${scope}` : scope)];
}
