// Opens the Kbuild page of the project in which ServerIT has accepted the one new finding, and then the same page on
// the data that release 1.1.0 stored.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { KBUILD_PAGE, open, textOf, withPage } from "./session.mjs";

const released = readFileSync("src/test/resources/release-1.1.0/page.json", "utf8");

await withPage(async (page) => {
  const show = () => open(page, `${KBUILD_PAGE}?id=${process.argv[2]}`, ".kbuild-page h1");
  const card = (name) => textOf(page, `[aria-label="${name}"]`);

  await show();
  assert.match(
    await card("New findings"),
    /1 since commit .*made again from git.*Accepted: 1\. The quality gate counts 0\./,
  );

  await page.setRequestInterception(true);
  page.on("request", (request) =>
    request.url().includes("metricKeys=kbuild_page_data")
      ? request.respond({ body: JSON.stringify({ component: { measures: [{ value: released }] } }) })
      : request.continue(),
  );
  await show();
  assert.match(await card("New findings"), /1 since the analysis of 1 March 2026.*second\.c is never built/);
  assert.match(await card("Boards"), /one.*second\.c.*two.*second\.c/);
  assert.match(await card("Changes in dead files"), /1 died.*second\.c/);
  assert.match(await card("Causes"), /second\.c.*spare\.c.*lost\.c.*old\.c/);
  assert.match(await card("Silenced findings"), /later\.o.*attic\/spare\.c/);
  assert.match(await card("Files by class"), /dead1template0orphan3/);
  assert.match(await card("Not analysed"), /lamps\/Makefile:1/);
});
