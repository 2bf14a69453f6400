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

/** The counts take in the folders below. */
interface Folder {
  path: string;
  files: number;
  unbuilt: number;
}

interface Step {
  path: string;
  line: number;
  text: string;
}

/** `since` is when it was first seen to be dead, or 0. */
interface RowFile {
  path: string;
  since: number;
}

/** A finding or a place; or else a reason, with the first `files` of `count`. */
interface Row extends Step {
  rule?: string;
  evidence?: Step[];
  evidenceCount?: number;
  files?: RowFile[];
  count?: number;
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
  /** Those of the paths that are no longer in the tree. */
  deleted?: string[];
}

/**
 * Written by the sensor's PageData. Format 1 has none of the fields after `incomplete`, and format 2 none after
 * `boardCount`. After a failure the page has nothing to read but that and the format.
 */
interface PageData {
  format: number;
  classes: Record<string, number>;
  architectures: Record<string, number>;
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
}

interface Point {
  time: number;
  value: number;
}
