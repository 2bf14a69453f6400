// Drives the Kbuild page of the projects that ServerIT has scanned.
import assert from "node:assert/strict";
import { brokenWords, lowestContrast, overflowAt } from "./looks.mjs";
import { KBUILD_PAGE, open, rowsOf, textOf, withPage } from "./session.mjs";

const hostile = process.argv[2];

await withPage(async (page) => {
  const show = (project) => open(page, `${KBUILD_PAGE}?id=${project}`, ".kbuild-page h1");

  await show("plain");
  assert.match(await textOf(page, ".kbuild-page"), /No Kbuild tree has been analysed/);

  await show("topic");
  assert.equal(await textOf(page, '[data-metric="kbuild_orphaned_files"]'), "Orphaned files3+2");
  assert.ok((await textOf(page, '[aria-label="New findings"]')).includes(`${hostile}/${hostile}.c`));
  assert.ok((await textOf(page, '[aria-label="Folders"]')).includes(hostile));
  assert.equal(await page.$(".kbuild-page img"), null);
  assert.equal((await page.$$(".kbuild-orphaned circle")).length, 2);

  assert.deepEqual(await overflowAt(page, 420), []);
  assert.deepEqual(await brokenWords(page), []);
  assert.ok((await lowestContrast(page, "light")) >= 4.5);
  assert.ok((await lowestContrast(page, "dark")) >= 4.5);
  await page.setViewport({ width: 1440, height: 1000 });

  const [firstPoint, lastPoint] = await page.$$eval(".kbuild-orphaned circle", (all) =>
    all.map((dot) => dot.textContent.replace(/: \d+$/, "")),
  );
  const changes = await textOf(page, '[aria-label="Changes in dead files"]');
  assert.ok(
    changes.includes(`${lastPoint}: `) && changes.includes(`since ${firstPoint} has`),
    "one analysis has one time",
  );

  await show("sample");
  assert.equal(await textOf(page, '[data-total="findings"]'), "Findings19");
  assert.match(await textOf(page, '[aria-label="Units by architecture"]'), /fern8moss8/);
  await page.focus('[aria-label="Folders"] td button');
  await page.keyboard.press("Enter");
  const folders = () => rowsOf(page, "Folders").then((rows) => rows.map((row) => row.slice(0, 2)));
  const inDrivers = [
    ["Files directly here", "3"],
    ["pump/ 1 file", "1"],
    ["valve/ 2 files", "0"],
  ];
  assert.deepEqual(await folders(), inDrivers);
  await page.keyboard.press("Tab");
  await page.keyboard.press("Enter");
  await page.waitForFunction(
    () => location.pathname.endsWith("/issues") && document.body.innerText.includes("pump.c is never built"),
  );
  assert.doesNotMatch(await textOf(page, "body"), /CFLAGS/);
  await page.goBack();
  await page.waitForSelector('[aria-label="Folders"] table');
  assert.deepEqual(await folders(), inDrivers, "Back keeps the open folder");

  await page.setRequestInterception(true);
  page.on("request", (request) =>
    request.url().includes("/api/ce/component")
      ? request.respond({
          body: JSON.stringify({
            queue: [{ type: "REPORT", status: "IN_PROGRESS", submittedAt: "2026-03-01T12:00:00+0000" }],
          }),
        })
      : request.continue(),
  );
  await show("plain");
  assert.match(await textOf(page, ".kbuild-page"), /still processing a scan/);
});
