import { html, number, remark } from "./dom.js";

/**
 * @param {import("./rows.js").Rows} lists
 * @param {PageData} data
 * @param {number} accepted
 */
export function newFindings(lists, data, accepted) {
  const undecided = data.isUndecided
    ? [remark("The quality gate counts the missing baseline as one new finding. The warning above says what to set.")]
    : [];
  if (!data.baseline) {
    return data.isUndecided ? undecided : [remark("There is no baseline yet, so no finding counts as new.")];
  }
  const source = data.baselineSource ? `; ${data.baselineSource}` : "";
  const heading = remark(`${data.newCount === 0 ? "None" : number(data.newCount)} since ${data.baseline}${source}.`);
  const list =
    data.newCount === 0
      ? []
      : [...lists.list(data.newFindings, data.newCount, lists.source.rest), ...acceptance(lists, data, accepted)];
  return [heading, ...undecided, ...list];
}

/**
 * @param {import("./rows.js").Rows} lists
 * @param {PageData} data
 * @param {number} accepted
 */
function acceptance(lists, { newCount, isUndecided, obstacles, obstacleCount = 0 }, accepted) {
  if (!obstacles) {
    return [];
  }
  const left = newCount - accepted + (isUndecided ? 1 : 0);
  const counted = accepted > 0 ? `Accepted: ${number(accepted)}. The quality gate counts ${number(left)}. ` : "";
  if (accepted === newCount) {
    return [remark(counted)];
  }
  const how = remark(
    `${counted}A finding whose issue is accepted or marked a false positive leaves the quality gate's count at the next scan. ` +
      "To silence one instead, put the comment “kbuildlint: ignore RULE” on its line.",
  );
  return obstacleCount === 0
    ? [how]
    : [
        how,
        html("h3", {}, "Where accepting the issue is not enough"),
        ...lists.list(obstacles, obstacleCount, lists.source.rest),
      ];
}

/**
 * @param {import("./rows.js").Rows} lists
 * @param {PageData} data
 */
export function silenced(lists, data) {
  if (!data.silenced) {
    return [remark("They are recorded from the next analysis on.")];
  }
  /** @type {[string, Row[] | undefined, number | undefined, string][]} */
  const parts = [
    ["Since the baseline", data.newlySilenced, data.newlySilencedCount, lists.source.rest],
    [
      data.baseline ? "In the baseline too" : "All",
      data.silenced,
      data.silencedCount,
      "“kbuildlint check --format json” has them all.",
    ],
    ["Comments that silence nothing", data.idleComments, data.idleCommentCount, lists.source.rest],
  ];
  const shown = parts.flatMap(([title, rows = [], count = 0, rest]) =>
    count > 0 ? [html("h3", {}, `${title}: ${number(count)}`), ...lists.list(rows, count, rest)] : [],
  );
  return shown.length > 0 ? shown : [remark("Nothing is silenced.")];
}
