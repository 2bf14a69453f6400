// Reads the table of boards of the project that ServerIT has scanned with two of them.
import assert from "node:assert/strict";
import { brokenWords, overflowAt } from "./looks.mjs";
import { withPage } from "./session.mjs";

await withPage(async (page) => {
  await page.goto(`${process.env.SERVER}/project/extension/kbuildlint/overview?id=boards`);
  await page.waitForSelector('[aria-label="Boards"] table');
  const rows = await page.$$eval('[aria-label="Boards"] tbody tr', (all) =>
    all.map((row) => [...row.cells].map((cell) => (cell.querySelector("summary") ?? cell).textContent)),
  );
  assert.deepEqual(rows, [
    ["far", "", "2", "none", "1"],
    ["near", "", "2", "none", "none"],
  ]);
  const links = await page.$$eval('[aria-label="Boards"] li a', (all) => all.map((link) => link.textContent));
  assert.equal(links[0], "far/far.c");
  assert.match(
    await page.$eval('[aria-label="Boards"] li', (item) => item.textContent),
    /Kconfig:\d+: FAR depends on B, and B is n/,
  );
  assert.equal(await page.$eval('[data-metric="kbuild_shipped_units"] b', (node) => node.textContent), "2");
  assert.deepEqual(await overflowAt(page, 420), []);
  assert.deepEqual(await brokenWords(page), []);
});
