/** What SonarQube gives to a page. */
interface PageOptions {
  el: HTMLElement;
  component: { key: string };
  branchLike?: { key?: string; name?: string; isMain?: boolean; base?: string };
}

interface Window {
  baseUrl?: string;
  registerExtension(key: string, start: (options: PageOptions) => () => void): void;
  SonarRequest: { getJSON(path: string, query: Record<string, string>): Promise<any> };
}

/** Where the page gets its data, and where its links lead: a project on a server, or a report in a file. */
interface Source {
  /** A sentence that says where to find what a list has no room for. */
  rest: string;
  data(): Promise<PageData | undefined>;
  whyEmpty(): Promise<string>;
  /** The points of those metrics that it has, oldest first. */
  history(metrics: string[], data: PageData): Promise<Map<string, Point[]>>;
  accepted(): Promise<number>;
  isPullRequest(): boolean;
  code(place: Place): string | undefined;
  measure(metric: string): string | undefined;
  /** The folders are those that hold the issues, each without its subfolders. */
  issues(folders: string[], rule?: string): string | undefined;
}

/** What causes and folders are ranked by. */
interface Counts {
  files: number;
  lines: number;
  findings: number;
}

/** The counts take in the folders below. `lines` are those of the unbuilt files. */
interface Folder {
  path: string;
  files: number;
  unbuilt: number;
  lines?: number;
  findings?: number;
}

type NoLink = "DELETED" | "NOT_INDEXED";

interface Place {
  path: string;
  line: number;
  noLink?: NoLink;
}

interface Step extends Place {
  text: string;
}

/** `since` is when it was first seen to be dead, or 0. */
interface RowFile {
  path: string;
  since: number;
  orEarlier?: boolean;
  noLink?: NoLink;
}

/** A finding or a place; or else a reason, with the first `files` of `count`. */
interface Row extends Step {
  rule?: string;
  evidence?: Step[];
  evidenceCount?: number;
  files?: RowFile[];
  count?: number;
  /** Only a cause has these. */
  lines?: number;
  findings?: number;
}

interface Change {
  fate: "DIED" | "CAME_BACK" | "DELETED" | "UNCHECKED";
  count: number;
  rows: Row[];
}

/** `entered` and `left` hold the first of their counts, since the baseline. In format 2 that is the analysis before, and there are no causes. */
interface Board {
  name: string;
  architecture: string;
  units: number;
  status: "KEPT" | "ADDED" | "REMOVED";
  entered: string[];
  enteredCount: number;
  left: string[];
  leftCount: number;
  enteredCauses?: Row[];
  leftCauses?: Row[];
}

interface Totals {
  units: number;
  dead: number;
  orphan: number;
  unknown: number;
}

/** It has totals or a failure. */
interface Revision {
  name: string;
  time: number;
  totals?: Totals;
  failure?: string;
}

/**
 * Written by the class PageData. Format 1 has none of the fields after `incomplete`, and format 2 none after
 * `boardCount`. After a failure the page has nothing to read but that and the format.
 */
interface PageData {
  format: number;
  classes: Record<string, number>;
  architectures: Record<string, number>;
  otherTypes?: Record<string, { dead: number; orphan: number; unknown: number }>;
  folders: Folder[];
  issueFolders: string[];
  baseline?: string;
  newCount: number;
  newFindings: Row[];
  incompleteCount: number;
  incomplete: Row[];
  failure?: string;
  warnings?: string[];
  newlySilenced?: Row[];
  newlySilencedCount?: number;
  silenced?: Row[];
  silencedCount?: number;
  idleComments?: Row[];
  idleCommentCount?: number;
  journalStart?: number;
  unbuilt?: Row[];
  unbuiltCount?: number;
  analyses?: { time: number; version: string; changes: Change[] }[];
  analysisCount?: number;
  boards?: Board[];
  boardCount?: number;
  baselineSource?: string;
  /** The baseline is missing, which counts as one new finding. */
  isUndecided?: boolean;
  /** The new findings that accepting their own issue does not clear. */
  obstacles?: Row[];
  obstacleCount?: number;
  /** That of this analysis. */
  time?: number;
  findingsByRule?: Record<string, number>;
  /** The causes of findings that keep no file from being built. `unbuilt` has the others. */
  otherCauses?: Row[];
  causeCount?: number;
  folderCount?: number;
  /** Only a report in a file has these. One from `check` has no revisions. */
  title?: string;
  release?: string;
  totals?: Totals;
  revisions?: Revision[];
}

interface Point {
  time: number;
  value: number;
  name?: string;
}
