import { html, number, remark, table } from "./dom.js";

const STATUS = { ADDED: "first analysis", REMOVED: "no longer shipped" };

/**
 * @param {string[]} paths the first of them
 * @param {number} count
 */
function files(paths, count) {
  const items = paths.map((path) => html("li", {}, path));
  const rest = count > paths.length ? [remark(`The list is cut after ${number(paths.length)}.`)] : [];
  return count === 0
    ? "none"
    : html("details", {}, html("summary", {}, number(count)), html("ul", {}, ...items), ...rest);
}

/**
 * Each board with its units, and those that have entered or left it since the last analysis.
 *
 * @param {Board[]} shown
 * @param {number} count
 */
export function boards(shown, count) {
  const rows = shown.map((board) => [
    board.name,
    board.architecture,
    board.units,
    ...(board.status === "KEPT"
      ? [files(board.entered, board.enteredCount), files(board.left, board.leftCount)]
      : [STATUS[board.status], ""]),
  ]);
  const cut = count > shown.length ? ` The list is cut after ${number(shown.length)} of ${number(count)} boards.` : "";
  return [
    table(["Board", "Architecture", "Units", "Entered", "Left"], rows),
    remark(`Changes are counted from the last analysis.${cut}`),
  ];
}
