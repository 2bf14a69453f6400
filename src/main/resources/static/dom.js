// Names from a scanned tree reach the page only through here, and only as text.

/**
 * @param {Element} node
 * @param {Record<string, string | number>} attributes
 * @param {(Node | string)[]} children
 */
function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    node.setAttribute(name, String(value));
  }
  node.append(...children);
}

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {...(Node | string)} children
 */
export function html(tag, attributes, ...children) {
  const node = document.createElement(tag);
  fill(node, attributes, children);
  return node;
}

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {...(Node | string)} children
 */
export function svg(tag, attributes, ...children) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  fill(node, attributes, children);
  return node;
}

/** @param {number} value */
export function number(value) {
  return value.toLocaleString("en-US", { maximumFractionDigits: 2 });
}

/** @param {number} time */
export function dateOf(time) {
  return new Date(time).toLocaleString("en-US", { dateStyle: "medium", timeStyle: "short" });
}

/**
 * @param {string} title
 * @param {...(Node | string)} content
 */
export function card(title, ...content) {
  return html("section", { class: "kbuild-card", "aria-label": title }, html("h2", {}, title), ...content);
}

/** @param {string} text */
export function remark(text) {
  return html("p", { class: "kbuild-remark" }, text);
}

/**
 * A cell that is a number is set to the right.
 *
 * @param {string[]} headings
 * @param {(Node | string | number)[][]} rows
 */
export function table(headings, rows) {
  const style = (/** @type {unknown} */ value) => ({ class: typeof value === "number" ? "kbuild-number" : "" });
  const head = headings.map((text, i) => html("th", { scope: "col", ...style(rows[0]?.[i]) }, text));
  const body = rows.map((row) =>
    html("tr", {}, ...row.map((cell) => html("td", style(cell), typeof cell === "number" ? number(cell) : cell))),
  );
  return html("table", {}, html("thead", {}, html("tr", {}, ...head)), html("tbody", {}, ...body));
}
