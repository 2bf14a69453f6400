import { html, number } from "./dom.js";

/** @typedef {{x: number, y: number, width: number, height: number}} Box in percent */

/** The unbuilt share, in percent, above which each darker shade starts. */
const SHADES = [0, 1, 5, 25];

const ASPECT = 1.9;

/**
 * Splits the folders, largest first, in two halves of about equal size along the longer side.
 *
 * @param {Folder[]} folders
 * @param {Box} box
 * @returns {[Folder, Box][]}
 */
function layOut(folders, box) {
  if (folders.length < 2) {
    return folders.map((folder) => [folder, box]);
  }
  const total = folders.reduce((sum, folder) => sum + areaOf(folder), 0);
  let count = 1;
  let taken = areaOf(folders[0]);
  while (count < folders.length - 1 && taken + areaOf(folders[count]) <= total / 2) {
    taken += areaOf(folders[count++]);
  }
  const width = (box.width * taken) / total;
  const height = (box.height * taken) / total;
  const isWide = box.width * ASPECT >= box.height;
  const rest = isWide
    ? { x: box.x + width, width: box.width - width }
    : { y: box.y + height, height: box.height - height };
  return [
    ...layOut(folders.slice(0, count), { ...box, ...(isWide ? { width } : { height }) }),
    ...layOut(folders.slice(count), { ...box, ...rest }),
  ];
}

/**
 * Drawn to scale, one folder such as drivers would leave no room to read the others.
 *
 * @param {Folder} folder
 */
function areaOf(folder) {
  return Math.sqrt(folder.files);
}

/** @param {string} path */
function parentOf(path) {
  return path.slice(0, Math.max(0, path.lastIndexOf("/")));
}

/** Folders sized by their files and shaded by the share that is never built. */
export class Treemap {
  /**
   * @param {PageData} data
   * @param {(folders: string[]) => string} issuesLink
   */
  constructor(data, issuesLink) {
    this.data = data;
    this.issuesLink = issuesLink;
    this.element = html("div", { class: "kbuild-treemap" });
    this.draw("");
  }

  /** @param {string} path */
  childrenOf(path) {
    return this.data.folders.filter((folder) => folder.path !== "" && parentOf(folder.path) === path);
  }

  /** @param {string} path */
  issuesIn(path) {
    // The gate that keeps a folder's files out may stand in a Makefile above them.
    for (let top = path; top !== ""; top = parentOf(top)) {
      const folders = this.data.issueFolders.filter((folder) => `${folder}/`.startsWith(`${top}/`));
      if (folders.length > 0) {
        return this.issuesLink(folders);
      }
    }
    return this.issuesLink([]);
  }

  /**
   * @param {string} path
   * @param {...(Node | string)} label
   */
  opener(path, ...label) {
    const button = html("button", { type: "button" }, ...label);
    button.addEventListener("click", () => {
      this.draw(path);
      // The button that had the focus is gone.
      this.element.querySelector("a")?.focus();
    });
    return button;
  }

  /** @param {string} path */
  draw(path) {
    const names = path === "" ? [] : path.split("/");
    const crumbs = names.flatMap((name, i) => [" / ", this.opener(names.slice(0, i + 1).join("/"), name)]);
    const issues = html("a", { href: this.issuesIn(path) }, "Show the issues");
    const children = this.childrenOf(path).sort((a, b) => b.files - a.files);
    const shown = children.length > 0 ? children : this.data.folders.filter((folder) => folder.path === path);
    const tiles = layOut(shown, { x: 0, y: 0, width: 100, height: 100 }).map(([folder, box]) => this.tile(folder, box));
    const legend = ["none", "up to 1%", "5%", "25%", "more"].map((text, shade) =>
      html("span", { class: `kbuild-shade-${shade}` }, text),
    );
    this.element.replaceChildren(
      html("nav", { "aria-label": "Folder" }, html("span", {}, this.opener("", "Tree"), ...crumbs), issues),
      html("div", { class: "kbuild-tiles" }, ...tiles),
      html("p", { class: "kbuild-legend" }, "Never built:", ...legend),
    );
  }

  /**
   * A folder opens if more unbuilt files lie further down; otherwise it leads to its issues.
   *
   * @param {Folder} folder
   * @param {Box} box
   */
  tile(folder, box) {
    const name = folder.path.slice(folder.path.lastIndexOf("/") + 1) || "Tree";
    const label = [html("b", {}, name), folder.unbuilt > 0 ? `${folder.unbuilt} of ${number(folder.files)}` : ""];
    const opens = folder.path !== "" && this.childrenOf(folder.path).some((child) => child.unbuilt > 0);
    const tile = opens
      ? this.opener(folder.path, ...label)
      : html(
          folder.unbuilt > 0 ? "a" : "div",
          folder.unbuilt > 0 ? { href: this.issuesIn(folder.path) } : {},
          ...label,
        );
    const share = (100 * folder.unbuilt) / folder.files;
    tile.className = `kbuild-tile kbuild-shade-${SHADES.filter((bound) => share > bound).length}`;
    tile.title = `${folder.path}: ${number(folder.unbuilt)} of ${number(folder.files)} files are never built`;
    Object.assign(tile.style, {
      left: `${box.x}%`,
      top: `${box.y}%`,
      width: `${box.width}%`,
      height: `${box.height}%`,
    });
    return tile;
  }
}
