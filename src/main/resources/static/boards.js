import { breakable, html, number, remark, table } from "./dom.js";

const STATUS = { ADDED: "not in the baseline", REMOVED: "no longer shipped" };

/**
 * @param {import("./rows.js").Rows} lists
 * @param {string[]} paths the first of them
 * @param {number} count
 * @param {Row[]} [causes] the same paths by cause; format 2 has none
 */
function boardFiles(lists, paths, count, causes) {
  if (count === 0) {
    return "none";
  }
  const rows = causes ?? paths.map((path) => ({ path, line: 0, text: "" }));
  const content = lists.list(rows, count, "The command diff lists all.");
  return html("details", {}, html("summary", {}, number(count)), ...content);
}

/**
 * Each board with its units, and the sources that have entered or left it since the baseline.
 *
 * @param {import("./rows.js").Rows} lists
 * @param {PageData} data
 */
export function boards(lists, { boards: shown = [], boardCount = 0, format, baseline }) {
  const rows = shown.map((board) => {
    return [
      html("span", {}, ...breakable(board.name)),
      board.architecture,
      board.units,
      ...(board.status === "KEPT"
        ? [
            boardFiles(lists, board.entered, board.enteredCount, board.enteredCauses),
            boardFiles(lists, board.left, board.leftCount, board.leftCauses),
          ]
        : [STATUS[board.status], ""]),
    ];
  });
  const cut =
    boardCount > shown.length ? ` The list is cut after ${number(shown.length)} of ${number(boardCount)} boards.` : "";
  if (!baseline && shown.every((board) => board.status === "ADDED")) {
    return [
      table(
        ["Board", "Architecture", "Units"],
        rows.map((row) => row.slice(0, 3)),
      ),
      remark(cut),
    ];
  }
  return [
    table(["Board", "Architecture", "Units", "Entered", "Left"], rows),
    remark(`Changes are counted from ${format < 3 ? "the last analysis" : "the baseline"}.${cut}`),
  ];
}
