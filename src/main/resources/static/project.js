const PAGE_DATA = "kbuild_page_data";
const ACCEPTED = "new_kbuild_accepted";

/** The most that the server gives in one answer. */
const HISTORY_PAGE = 1000;

/** More would make an address that the server refuses. */
const MAX_FOLDERS_IN_LINK = 40;

/** The server's clock for an analysis and the plugin's start within so many milliseconds. */
const SAME_ANALYSIS = 30_000;

/**
 * One branch or pull request of a project: its measures, and the addresses of its other pages.
 *
 * @implements {Source}
 */
export class Project {
  rest = "The scanner's log has them all.";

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
    const text = await this.measured(PAGE_DATA);
    return text ? JSON.parse(text) : undefined;
  }

  /** How many of the new findings the gate leaves out, since their issues are accepted. */
  async accepted() {
    return Number((await this.measured(ACCEPTED)) ?? 0);
  }

  /**
   * The server gives the value of a metric on new code as that of a period.
   *
   * @param {string} metric
   * @returns {Promise<string | undefined>}
   */
  async measured(metric) {
    const answer = await this.ask("/api/measures/component", { metricKeys: metric });
    const measure = answer.component.measures[0];
    return measure?.value ?? measure?.period?.value;
  }

  /**
   * An analysis that the page's data names has the time that it has there.
   *
   * @param {string[]} metrics
   * @param {PageData} data
   */
  async history(metrics, { time, journalStart, analyses = [] }) {
    const named = [time ?? 0, journalStart ?? 0, ...analyses.map((analysis) => analysis.time)];
    const timeOf = (/** @type {number} */ own) =>
      named
        .filter((other) => Math.abs(other - own) < SAME_ANALYSIS)
        .sort((a, b) => Math.abs(a - own) - Math.abs(b - own))[0] ?? own;
    const history = new Map(metrics.map((metric) => [metric, /** @type {Point[]} */ ([])]));
    for (let page = 1, pages = 1; page <= pages; page++) {
      const query = { metrics: metrics.join(), ps: String(HISTORY_PAGE), p: String(page) };
      const answer = await this.ask("/api/measures/search_history", query);
      pages = Math.ceil(answer.paging.total / HISTORY_PAGE);
      for (const measure of answer.measures) {
        for (const { date, value } of measure.history) {
          if (value !== undefined) {
            history.get(measure.metric)?.push({ time: timeOf(Date.parse(date)), value: Number(value) });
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

  async whyEmpty() {
    const tasks = await window.SonarRequest.getJSON("/api/ce/component", { component: this.key }).catch(
      () => undefined,
    );
    if (tasks?.queue.length > 0) {
      return "The server is still processing a scan. Load this page again when that has ended.";
    }
    return tasks && tasks.current?.status !== "SUCCESS"
      ? "The project has no finished analysis yet. Scan it; if you have, see its background tasks."
      : "No Kbuild tree has been analysed here. If the tree is in a subfolder, set sonar.kbuild.root and scan again.";
  }

  /** @param {string} metric */
  measure(metric) {
    return this.link("/component_measures", { metric });
  }

  /**
   * @param {string[]} folders
   * @param {string} [rule]
   */
  issues(folders, rule) {
    const query = { resolved: "false", tags: "kbuild", ...(rule ? { rules: `kbuild:${rule}` } : {}) };
    const fits = folders.length > 0 && folders.length <= MAX_FOLDERS_IN_LINK;
    return this.link("/project/issues", fits ? { ...query, directories: folders.map((f) => f || "/").join() } : query);
  }

  isPullRequest() {
    return "pullRequest" in this.branch;
  }

  /** @param {Place} place */
  code({ path, line }) {
    return this.link("/code", {
      selected: path ? `${this.key}:${path}` : this.key,
      ...(line ? { line: String(line) } : {}),
    });
  }
}
