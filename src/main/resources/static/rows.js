import { dateOf, html, number, remark } from "./dom.js";

/** More files than this are folded away under their reason. */
const MAX_OPEN_FILES = 5;

/** Lists of findings, places and files, in which every place is a link to the code. */
export class Rows {
  /**
   * @param {import("./project.js").Project} project
   * @param {number} journalStart a file that was dead by then may have been so for longer
   * @param {Set<string>} deleted files that there is no code to link to
   */
  constructor(project, journalStart, deleted = new Set()) {
    this.project = project;
    this.journalStart = journalStart;
    this.deleted = deleted;
    this.age = "dead since";
  }

  /**
   * The same for what has happened to files, after which some more are gone.
   *
   * @param {string[]} paths
   */
  afterDeleting(paths) {
    const lists = new Rows(this.project, this.journalStart, new Set([...this.deleted, ...paths]));
    return Object.assign(lists, { age: "had been dead since" });
  }

  /**
   * @param {Row[]} rows the first of them
   * @param {number} count how many findings or files there are in all
   * @param {string} rest where those that are cut off can be found
   */
  list(rows, count, rest) {
    const shown = rows.reduce((sum, row) => sum + (row.files?.length ?? 1), 0);
    const list = html("ul", { class: "kbuild-rows" }, ...rows.map((row) => this.row(row)));
    return count > shown
      ? [list, remark(`The list is cut after ${number(shown)} of ${number(count)}. ${rest}`)]
      : [list];
  }

  /** @param {Row} row */
  row(row) {
    const only = row.count === 1 ? row.files?.[0] : undefined;
    const head = only ? this.file(only) : [this.link(row), row.files?.[0].path.startsWith(`${row.path}/`) ? "/" : ""];
    const cause = only && (row.line > 0 || row.path !== only.path) ? [this.link(row), ": "] : [];
    return html(
      "li",
      {},
      html("p", {}, ...head, ...(row.rule ? [" ", html("code", {}, row.rule)] : [])),
      html("p", {}, ...cause, row.text),
      ...this.evidence(row),
      ...(row.files && !only ? [this.files(row.files, row.count ?? 0)] : []),
    );
  }

  /** @param {Row} row */
  evidence({ evidence = [], evidenceCount = 0 }) {
    const steps = evidence.map((step) =>
      html(
        "li",
        {},
        this.link(step),
        step.text.startsWith(`${step.path} `) ? step.text.slice(step.path.length) : `: ${step.text}`,
      ),
    );
    const more = evidenceCount > steps.length ? [remark(`The issue has all ${number(evidenceCount)} steps.`)] : [];
    return steps.length > 0 ? [html("ol", { "aria-label": "Evidence" }, ...steps), ...more] : [];
  }

  /**
   * @param {RowFile[]} files
   * @param {number} count
   */
  files(files, count) {
    const summary = `${files.length < count ? `The first ${number(files.length)} of ` : ""}${number(count)} files`;
    const items = files.map((file) => html("li", {}, ...this.file(file)));
    const attributes = /** @type {Record<string, string>} */ (count <= MAX_OPEN_FILES ? { open: "" } : {});
    return html("details", attributes, html("summary", {}, summary), html("ul", {}, ...items));
  }

  /** @param {RowFile} file */
  file({ path, since }) {
    const age = `${this.age} ${dateOf(since)}${since === this.journalStart ? " or earlier" : ""}`;
    return [this.link({ path, line: 0 }), ...(since ? [" ", html("span", { class: "kbuild-remark" }, age)] : [])];
  }

  /** @param {{path: string, line: number}} place */
  link(place) {
    const text = place.line ? `${place.path}:${place.line}` : place.path || "The top folder";
    if (!this.deleted.has(place.path)) {
      return html("a", { href: this.project.code(place) }, text);
    }
    const folder = place.path.slice(0, place.path.lastIndexOf("/") + 1);
    const link = html("a", { href: this.project.code({ path: folder.slice(0, -1), line: 0 }) }, folder || "./");
    return html("span", {}, link, html("del", {}, text.slice(folder.length)));
  }
}
