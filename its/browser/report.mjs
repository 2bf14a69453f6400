// Opens the HTML report that ReportIT has made of a history.
import assert from "node:assert/strict";
import { pathToFileURL } from "node:url";
import { brokenWords, lowestContrast, overflowAt } from "./looks.mjs";
import { rowsOf, textOf, withBrowser } from "./session.mjs";

const [file, hostile] = process.argv.slice(2);

await withBrowser(async (page) => {
  const events = [];
  page.on("request", (request) => events.push(request.url()));
  page.on("console", (message) => events.push(message.text()));
  page.on("pageerror", (error) => events.push(error.message));
  const address = pathToFileURL(file).href;
  await page.goto(address);
  assert.deepEqual(events, [address], "nothing is fetched, and nothing fails");
  const counts = (card) => rowsOf(page, card).then((rows) => rows.map((row) => row.slice(1).join(" ")));

  assert.equal(await textOf(page, '[data-total="findings"]'), "Findings24");
  assert.deepEqual(await rowsOf(page, "Findings by rule"), [
    ["orphaned-source", "23"],
    ["unselectable-gate", "1"],
  ]);
  assert.deepEqual(await counts("Over time"), ["1 March 2026 3 0 1 0", "2 March 2026 2 1 23 0"]);
  assert.equal((await page.$$(".kbuild-unknown circle")).length, 2);
  assert.ok((await textOf(page, '[aria-label="Changes in dead files"]')).includes(`${hostile}.c`));
  assert.equal(await page.$(".kbuild-page img"), null);

  assert.equal((await counts("Causes"))[0], "11 11 11", "the orphans of one folder are one row");
  await page.keyboard.press("Tab");
  await page.keyboard.type("CONFIG_BROKEN");
  assert.deepEqual(await counts("Causes"), ["1 1,200 1"]);
  await page.reload();
  assert.deepEqual(await counts("Causes"), ["1 1,200 1"], "the address keeps the filter");
  await page.goto(address);
  await page.keyboard.press("Tab");
  await page.keyboard.press("Tab");
  await page.keyboard.press("ArrowDown");
  assert.deepEqual((await counts("Causes")).slice(0, 2), ["1 1,200 1", "11 11 11"], "ranked by lines");
  assert.equal((await counts("Causes")).length, 10);
  await page.focus('[aria-label="Causes"] button');
  await page.keyboard.press("Enter");
  assert.equal((await counts("Causes")).length, 14);
  assert.equal(await page.evaluate(() => document.activeElement.rowIndex), 11);

  assert.deepEqual(await overflowAt(page, 420), []);
  assert.deepEqual(await brokenWords(page), []);
  assert.ok((await lowestContrast(page, "light")) >= 4.5);
  assert.ok((await lowestContrast(page, "dark")) >= 4.5);
  await page.emulateMediaType("print");
  assert.equal(await page.$eval("h1", (title) => getComputedStyle(title).color), "rgb(42, 47, 64)", "paper is light");
});
