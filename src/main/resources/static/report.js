import { show } from "./page.js";

/** The metrics that a report has, with the field of its totals for each. */
const REPORTED = /** @type {const} */ ([
  ["kbuild_units", "units"],
  ["kbuild_dead_units", "dead"],
  ["kbuild_orphaned_files", "orphan"],
  ["kbuild_unknown_files", "unknown"],
]);

/**
 * The data that an HTML report holds. There is no server to link to.
 *
 * @type {Source}
 */
const reportFile = {
  rest: "“kbuildlint check --format json” has them all.",
  data: async () => JSON.parse(document.getElementById("kbuild-data")?.textContent ?? "null"),
  history: async (metrics, { revisions = [], totals }) => {
    const all = revisions.length > 0 ? revisions : [{ name: "", time: 0, totals }];
    return new Map(
      REPORTED.map(([metric, field]) => [
        metric,
        all.flatMap(({ name, time, totals }) => (totals ? [{ name, time, value: totals[field] }] : [])),
      ]),
    );
  },
  accepted: async () => 0,
  whyEmpty: async () => "The report is damaged.",
  isPullRequest: () => false,
  code: () => undefined,
  issues: () => undefined,
  measure: () => undefined,
};

const darkScreen = matchMedia("(prefers-color-scheme: dark)");
const followTheScreen = () => {
  document.documentElement.dataset.echoesTheme = darkScreen.matches ? "dark" : "light";
};
darkScreen.addEventListener("change", followTheScreen);
followTheScreen();
addEventListener("beforeprint", () =>
  document.querySelectorAll(".kbuild-analysis, td > details").forEach((part) => part.toggleAttribute("open", true)),
);
show(/** @type {HTMLElement} */ (document.querySelector("main")), reportFile);
