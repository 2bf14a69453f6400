// Opens the Kbuild page on what an earlier release has stored for the project that UpgradeIT names.
import assert from "node:assert/strict";
import { KBUILD_PAGE, open, rowsOf, textOf, withPage } from "./session.mjs";

const [project, baseline] = process.argv.slice(2);

await withPage(async (page) => {
  await open(page, `${KBUILD_PAGE}?id=${project}`, ".kbuild-page h1");
  assert.match(
    await textOf(page, '[aria-label="New findings"]'),
    RegExp(`1 since ${baseline}.*second\\.c is never built`),
  );
  assert.match(await textOf(page, '[aria-label="Not analysed"]'), /lamps\/Makefile:1/);
  assert.match(await textOf(page, '[aria-label="Files by class"]'), /dead1template0orphan2/);
  assert.deepEqual(await rowsOf(page, "Folders"), [["Files directly here", "3"]]);
});
