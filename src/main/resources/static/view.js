/** What the reader has chosen to look at. It is kept in the address, so that Back and a bookmark bring it back. */
export class View {
  constructor() {
    const saved = new URLSearchParams(location.hash.slice(1));
    /** The open folder. */
    this.folder = saved.get("folder") ?? "";
    this.filter = saved.get("filter") ?? "";
    this.rank = saved.get("rank") ?? "";
    /** @type {(() => void)[]} */
    this.listeners = [];
  }

  /**
   * Draws something now, and after each change.
   *
   * @param {() => void} draw
   */
  show(draw) {
    this.listeners.push(draw);
    draw();
  }

  /** @param {Partial<Pick<View, "folder" | "filter" | "rank">>} choice */
  change(choice) {
    const { folder, filter, rank } = Object.assign(this, choice);
    const query = new URLSearchParams(Object.entries({ folder, filter, rank }).filter(([, value]) => value));
    history.replaceState(history.state, "", `#${query}`);
    this.listeners.forEach((draw) => draw());
  }

  /**
   * The items by the chosen count, the largest first.
   *
   * @template T
   * @param {T[]} items
   * @param {(item: T) => Counts} countsOf
   */
  ranked(items, countsOf) {
    const first = this.rank === "lines" || this.rank === "findings" ? this.rank : "files";
    return [...items].sort((one, other) => {
      const [a, b] = [countsOf(one), countsOf(other)];
      return b[first] - a[first] || b.files - a.files || b.lines - a.lines || b.findings - a.findings;
    });
  }

  /** @param {string[]} texts one of which must hold each word of the filter */
  matches(texts) {
    const text = texts.join(" ").toLowerCase();
    return this.filter
      .toLowerCase()
      .split(" ")
      .every((word) => text.includes(word));
  }

  /** @param {string} path */
  holds(path) {
    return this.folder === "" || `${path}/`.startsWith(`${this.folder}/`);
  }
}
