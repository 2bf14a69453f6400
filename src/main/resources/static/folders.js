import { ranking } from "./causes.js";
import { breakable, button, html, number, remark } from "./dom.js";

/** @param {string} path */
function parentOf(path) {
  return path.slice(0, Math.max(0, path.lastIndexOf("/")));
}

/** @param {Folder} folder */
function countsOfFolder({ unbuilt, lines = 0, findings = 0 }) {
  return { files: unbuilt, lines, findings };
}

/** The folders in the open one, ranked. With a filter, those at any depth below it that match. */
export class Folders {
  /**
   * @param {Source} source
   * @param {import("./view.js").View} view
   * @param {PageData} data
   */
  constructor(source, view, data) {
    this.source = source;
    this.view = view;
    this.data = data;
    this.all = data.folders.filter((folder) => folder.unbuilt + (folder.findings ?? 0) > 0);
    this.element = html("div", { class: "kbuild-folders" });
    view.show(() => this.draw());
  }

  /**
   * The gate that keeps a folder's files out may stand in a Makefile above them.
   *
   * @param {string} path
   */
  issuesIn(path) {
    for (let top = path; top !== ""; top = parentOf(top)) {
      const folders = this.data.issueFolders.filter((folder) => `${folder}/`.startsWith(`${top}/`));
      if (folders.length > 0) {
        return this.source.issues(folders);
      }
    }
    return this.source.issues([]);
  }

  /**
   * @param {string} path
   * @param {string} name
   */
  opener(path, name) {
    const open = () => {
      this.view.change({ folder: path });
      // The button that had the focus is gone.
      /** @type {HTMLElement | null} */ (this.element.querySelector("nav button:last-of-type"))?.focus();
    };
    return button(open, ...breakable(name));
  }

  /**
   * What the open folder has beside some of the folders in it. Its path is that of the open one.
   *
   * @param {Folder[]} inner
   * @returns {Folder[]}
   */
  rest(inner) {
    const less = (/** @type {Folder} */ whole, /** @type {"unbuilt" | "lines" | "findings"} */ count) =>
      inner.reduce((left, folder) => left - (folder[count] ?? 0), whole[count] ?? 0);
    return this.all
      .filter((folder) => folder.path === this.view.folder)
      .map((whole) => ({
        ...whole,
        unbuilt: less(whole, "unbuilt"),
        lines: less(whole, "lines"),
        findings: less(whole, "findings"),
      }))
      .filter((folder) => folder.unbuilt + folder.findings > 0);
  }

  /** @param {Folder} folder */
  row(folder) {
    const open = this.view.folder;
    const isCut = (this.data.folderCount ?? 0) > this.data.folders.length;
    const name =
      folder.path === open
        ? html("span", {}, isCut ? "Files directly here, and small folders" : "Files directly here")
        : html(
            "span",
            {},
            this.opener(folder.path, `${folder.path.slice(open ? open.length + 1 : 0)}/`),
            " ",
            html(
              "span",
              { class: "kbuild-remark kbuild-count" },
              `${number(folder.files)} ${folder.files === 1 ? "file" : "files"}`,
            ),
          );
    const { files, lines, findings } = countsOfFolder(folder);
    return [name, files, lines, findings];
  }

  draw() {
    const { view } = this;
    const names = view.folder === "" ? [] : view.folder.split("/");
    const crumbs = names.flatMap((name, i) => [" / ", this.opener(names.slice(0, i + 1).join("/"), name)]);
    const href = this.issuesIn(view.folder);
    const below = this.all.filter(({ path }) => path !== view.folder && view.holds(path));
    const inner = below.filter(({ path }) => parentOf(path) === view.folder);
    const shown = view.filter
      ? below.filter(({ path }) => view.matches([`${path}/`]))
      : [...inner, ...this.rest(inner)];
    const rows = view.ranked(shown, countsOfFolder).map((folder) => () => this.row(folder));
    this.element.replaceChildren(
      html(
        "nav",
        { "aria-label": "Folder" },
        html("span", {}, this.opener("", "Tree"), ...crumbs),
        ...(href ? [html("a", { href }, "Show the issues")] : []),
      ),
      rows.length > 0
        ? ranking(["Folder", "Unbuilt", "Lines", "Findings"], rows, this.data)
        : remark(view.filter ? "No folder here matches the filter." : "Nothing here is unbuilt, or has a finding."),
    );
  }
}
