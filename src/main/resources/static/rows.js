import { breakable, dateOf, html, number, remark } from "./dom.js";

/** More files than this are folded away under their reason. */
const MAX_OPEN_FILES = 5;

/** Lists of findings, places and files, in which every place is a link to the code. */
export class Rows {
  /**
   * @param {Source} source
   * @param {number} journalStart a file that was dead by then may have been so for longer
   */
  constructor(source, journalStart) {
    this.source = source;
    this.journalStart = journalStart;
    /** Files that there is no code to link to. Data before format 3 does not mark them. */
    this.deleted = /** @type {Set<string>} */ (new Set());
    this.age = "dead since";
    /** Whether line numbers are those of an earlier tree. */
    this.isPast = false;
    this.maxOpenFiles = MAX_OPEN_FILES;
  }

  /** @param {Partial<Pick<Rows, "deleted" | "age" | "isPast" | "maxOpenFiles">>} changes */
  with(changes) {
    return Object.assign(new Rows(this.source, this.journalStart), this, changes);
  }

  /**
   * @param {Row[]} rows the first of them
   * @param {number} count how many findings or files there are in all
   * @param {string} rest where those that are cut off can be found
   */
  list(rows, count, rest) {
    const shown = rows.reduce((sum, row) => sum + (row.files?.length ?? 1), 0);
    const list = html("ul", { class: "kbuild-rows" }, ...rows.map((row) => html("li", {}, ...this.row(row))));
    return count > shown
      ? [list, remark(`The list is cut after ${number(shown)} of ${number(count)}. ${rest}`)]
      : [list];
  }

  /** @param {Row} row */
  row(row) {
    const only = row.count === 1 ? row.files?.[0] : undefined;
    const head = only ? this.file(only) : [this.link(row), row.files?.[0].path.startsWith(`${row.path}/`) ? "/" : ""];
    const cause = only && (row.line > 0 || row.path !== only.path) ? [this.link(row), ": "] : [];
    return [
      html("p", {}, ...head, ...(row.rule ? [" ", html("code", {}, row.rule)] : [])),
      html("p", {}, ...cause, row.text),
      ...this.evidence(row),
      ...(row.files && !only ? [this.files(row.files, row.count ?? 0)] : []),
    ];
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
    const attributes = /** @type {Record<string, string>} */ (count <= this.maxOpenFiles ? { open: "" } : {});
    return html("details", attributes, html("summary", {}, summary), html("ul", {}, ...items));
  }

  /** @param {RowFile} file */
  file({ path, since, orEarlier, noLink }) {
    const age = `${this.age} ${dateOf(since)}${orEarlier || since === this.journalStart ? " or earlier" : ""}`;
    const link = this.link({ path, line: 0, noLink });
    return [link, ...(since ? [" ", html("span", { class: "kbuild-remark" }, age)] : [])];
  }

  /**
   * A line of an earlier tree is not in the link, since today's file has another one there.
   *
   * @param {Place} place
   */
  link({ path, line, noLink }) {
    const name = breakable(path || "The top folder");
    const isCurrent = line > 0 && !this.isPast;
    const text = isCurrent ? [...name, `:${line}`] : name;
    const href = noLink ? undefined : this.source.code({ path, line: isCurrent ? line : 0 });
    const node =
      noLink === "DELETED" || this.deleted.has(path)
        ? html("del", { title: "It has been deleted" }, ...text)
        : html(href ? "a" : "span", href ? { href } : { class: "kbuild-path" }, ...text);
    return line > 0 && this.isPast ? html("span", {}, node, ` (then line ${line})`) : node;
  }
}
