// Drives the Kbuild page of the projects that ServerIT has scanned.
import assert from "node:assert/strict";
import { withPage } from "./session.mjs";

const hostile = process.env.HOSTILE;

await withPage(async (page) => {
  const textOf = (selector) => page.$eval(selector, (node) => node.textContent);
  const open = async (project) => {
    await page.goto(`${process.env.SERVER}/project/extension/kbuildlint/overview?id=${project}`);
    await page.waitForSelector(".kbuild-page h1");
    // A newer server greets its first visitor with a dialog.
    await page.keyboard.press("Escape");
  };

  await open("plain");
  assert.match(await textOf(".kbuild-page"), /No Kbuild tree has been analysed/);

  await open("topic");
  assert.equal(await textOf('[data-metric="kbuild_orphaned_files"]'), "Orphaned files3+2");
  assert.ok((await textOf('[aria-label="New findings"]')).includes(`${hostile}/${hostile}.c`));
  assert.ok((await textOf(".kbuild-tiles")).includes(hostile));
  assert.equal(await page.$(".kbuild-page img"), null);
  assert.equal((await page.$$(".kbuild-orphaned circle")).length, 2);

  await open("sample");
  assert.match(await textOf('[aria-label="Units by architecture"]'), /fern8moss8/);
  await page.focus("button.kbuild-tile");
  await page.keyboard.press("Enter");
  assert.match(await textOf(".kbuild-treemap nav"), /Tree \/ drivers/);
  await page.keyboard.press("Tab");
  await page.keyboard.press("Enter");
  await page.waitForFunction(() => document.body.innerText.includes("pump.c is never built"));
  assert.doesNotMatch(await textOf("body"), /fan\.c is never built/);
});
