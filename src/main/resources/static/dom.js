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

/**
 * In UTC and in the words of the scanner's log, so that one analysis has one time wherever it is named.
 *
 * @param {number} time
 */
export function dateOf(time) {
  return `${dayOf(time)}, ${new Date(time).toISOString().slice(11, 16)} UTC`;
}

/** @param {number} time */
export function dayOf(time) {
  return new Date(time).toLocaleDateString("en-GB", { dateStyle: "long", timeZone: "UTC" });
}

/**
 * A name that a narrow window breaks between its parts, and not within one.
 *
 * @param {string} name
 */
export function breakable(name) {
  return (name.match(/[^/_]*[/_]+|[^/_]+/g) ?? []).flatMap((part, i) => (i > 0 ? [html("wbr", {}), part] : [part]));
}

/**
 * @param {() => void} action
 * @param {...(Node | string)} label
 */
export function button(action, ...label) {
  const node = html("button", { type: "button" }, ...label);
  node.addEventListener("click", action);
  return node;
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
 * A cell that is a number is set to the right. In a narrow card, a table of more than two columns shows each row as a
 * block, with the headings before the cells.
 *
 * @param {string[]} headings
 * @param {(Node | string | number)[][]} rows
 */
export function table(headings, rows) {
  const style = (/** @type {unknown} */ value) => ({ class: typeof value === "number" ? "kbuild-number" : "" });
  const head = headings.map((text, i) => html("th", { scope: "col", ...style(rows.at(-1)?.[i]) }, text));
  const body = rows.map((row) =>
    html(
      "tr",
      {},
      ...row.map((cell, i) =>
        html("td", { ...style(cell), "data-heading": headings[i] }, typeof cell === "number" ? number(cell) : cell),
      ),
    ),
  );
  return html(
    "table",
    { class: headings.length > 2 ? "kbuild-wide" : "" },
    html("thead", {}, html("tr", {}, ...head)),
    html("tbody", {}, ...body),
  );
}
