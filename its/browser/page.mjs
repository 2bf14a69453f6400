// Drives the Kbuild page of the projects that ServerIT has scanned.
import assert from "node:assert/strict";
import { KBUILD_PAGE, open, textOf, withPage } from "./session.mjs";

const hostile = process.argv[2];

/** The cards that a window of this width cuts off. */
async function overflowAt(page, width) {
  await page.setViewport({ width, height: 1000 });
  await page.evaluate(async () => {
    for (let frame = 0; frame < 5; frame++) {
      await new Promise(requestAnimationFrame);
    }
  });
  return page.$$eval(".kbuild-card", (cards) =>
    cards
      .filter((card) => card.getBoundingClientRect().right > window.innerWidth || card.scrollWidth > card.clientWidth)
      .map((card) => card.textContent),
  );
}

/** Of any text against what lies behind it, as WCAG defines it. A server that has no dark theme stays light. */
async function lowestContrast(page, theme) {
  await page.emulateMediaFeatures([{ name: "prefers-color-scheme", value: theme }]);
  await page.waitForFunction(
    (wanted) => (document.documentElement.dataset.echoesTheme ?? wanted) === wanted,
    {},
    theme,
  );
  return page.$$eval(".kbuild-page :is(h1, h2, h3, p, a, b, span, td, th, code, summary)", (nodes) => {
    const luminance = (colour) => {
      const [r, g, b] = colour.match(/[\d.]+/g).map((value) => ((value / 255 + 0.055) / 1.055) ** 2.4);
      return 0.2126 * r + 0.7152 * g + 0.0722 * b + 0.05;
    };
    const behind = (node) => {
      const colour = node ? getComputedStyle(node).backgroundColor : "rgb(255, 255, 255)";
      return colour.startsWith("rgba") ? behind(node.parentElement) : colour;
    };
    const ratios = nodes.map((node) => luminance(getComputedStyle(node).color) / luminance(behind(node)));
    return Math.min(...ratios.map((ratio) => Math.max(ratio, 1 / ratio)));
  });
}

await withPage(async (page) => {
  const show = (project) => open(page, `${KBUILD_PAGE}?id=${project}`, ".kbuild-page h1");

  await show("plain");
  assert.match(await textOf(page, ".kbuild-page"), /No Kbuild tree has been analysed/);

  await show("topic");
  assert.equal(await textOf(page, '[data-metric="kbuild_orphaned_files"]'), "Orphaned files3+2");
  assert.ok((await textOf(page, '[aria-label="New findings"]')).includes(`${hostile}/${hostile}.c`));
  assert.ok((await textOf(page, ".kbuild-tiles")).includes(hostile));
  assert.equal(await page.$(".kbuild-page img"), null);
  assert.equal((await page.$$(".kbuild-orphaned circle")).length, 2);

  assert.deepEqual(await overflowAt(page, 420), []);
  assert.ok((await lowestContrast(page, "light")) >= 4.5);
  assert.ok((await lowestContrast(page, "dark")) >= 4.5);
  await page.setViewport({ width: 1440, height: 1000 });

  await show("sample");
  await page.focus('[aria-label="Dead and orphaned files"] summary');
  await page.keyboard.press("Enter");
  await page.keyboard.press("Tab");
  assert.equal(await page.evaluate(() => document.activeElement.textContent), "drivers/fan.c");
  assert.match(await textOf(page, '[aria-label="Units by architecture"]'), /fern8moss8/);
  await page.focus("button.kbuild-tile");
  await page.keyboard.press("Enter");
  assert.match(await textOf(page, ".kbuild-treemap nav"), /Tree \/ drivers/);
  await page.keyboard.press("Tab");
  await page.keyboard.press("Enter");
  await page.waitForFunction(() => document.body.innerText.includes("pump.c is never built"));
  assert.doesNotMatch(await textOf(page, "body"), /fan\.c is never built/);
});
