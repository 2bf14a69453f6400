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

interface Row {
  path: string;
  line: number;
  rule?: string;
  text: string;
}

/** Written by the sensor's PageData. */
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
}

interface Point {
  time: number;
  value: number;
}
