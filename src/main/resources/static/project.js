const PAGE_DATA = "kbuild_page_data";
const ACCEPTED = "new_kbuild_accepted";

/** The most that the server gives in one answer. */
const HISTORY_PAGE = 1000;

/** More would make an address that the server refuses. */
const MAX_FOLDERS_IN_LINK = 40;

/** One branch or pull request of a project: its measures, and the addresses of its other pages. */
export class Project {
  /** @param {PageOptions} options */
  constructor({ component, branchLike }) {
    this.key = component.key;
    /** @type {Record<string, string>} */
    this.branch = {};
    if (branchLike?.base && branchLike.key) {
      this.branch = { pullRequest: branchLike.key };
    } else if (branchLike?.name && !branchLike.isMain) {
      this.branch = { branch: branchLike.name };
    }
  }

  /**
   * @param {string} path
   * @param {Record<string, string>} query
   */
  ask(path, query) {
    return window.SonarRequest.getJSON(path, { component: this.key, ...this.branch, ...query });
  }

  /** @returns {Promise<PageData | undefined>} */
  async data() {
    const text = await this.measure(PAGE_DATA);
    return text ? JSON.parse(text) : undefined;
  }

  /** How many of the new findings the gate leaves out, since their issues are accepted. */
  async accepted() {
    return Number((await this.measure(ACCEPTED)) ?? 0);
  }

  /**
   * The server gives the value of a metric on new code as that of a period.
   *
   * @param {string} metric
   * @returns {Promise<string | undefined>}
   */
  async measure(metric) {
    const answer = await this.ask("/api/measures/component", { metricKeys: metric });
    const measure = answer.component.measures[0];
    return measure?.value ?? measure?.period?.value;
  }

  /**
   * @param {string[]} metrics
   * @returns {Promise<Map<string, Point[]>>} oldest first
   */
  async history(metrics) {
    const history = new Map(metrics.map((metric) => [metric, /** @type {Point[]} */ ([])]));
    for (let page = 1, pages = 1; page <= pages; page++) {
      const query = { metrics: metrics.join(), ps: String(HISTORY_PAGE), p: String(page) };
      const answer = await this.ask("/api/measures/search_history", query);
      pages = Math.ceil(answer.paging.total / HISTORY_PAGE);
      for (const measure of answer.measures) {
        for (const { date, value } of measure.history) {
          if (value !== undefined) {
            history.get(measure.metric)?.push({ time: Date.parse(date), value: Number(value) });
          }
        }
      }
    }
    return history;
  }

  /**
   * @param {string} path
   * @param {Record<string, string>} query
   */
  link(path, query) {
    return `${window.baseUrl ?? ""}${path}?${new URLSearchParams({ id: this.key, ...this.branch, ...query })}`;
  }

  /** @param {string[]} folders those that hold the issues, each without its subfolders */
  issues(folders) {
    const query = { resolved: "false", tags: "kbuild" };
    const fits = folders.length > 0 && folders.length <= MAX_FOLDERS_IN_LINK;
    return this.link("/project/issues", fits ? { ...query, directories: folders.map((f) => f || "/").join() } : query);
  }

  isPullRequest() {
    return "pullRequest" in this.branch;
  }

  /** @param {{path: string, line: number}} place */
  code({ path, line }) {
    return this.link("/code", {
      selected: path ? `${this.key}:${path}` : this.key,
      ...(line ? { line: String(line) } : {}),
    });
  }
}
