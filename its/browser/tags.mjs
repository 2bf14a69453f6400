// Reads the changes in dead files of the project whose tags ServerIT has scanned.
import assert from "node:assert/strict";
import { KBUILD_PAGE, open, textOf, withPage } from "./session.mjs";

await withPage(async (page) => {
  await open(page, `${KBUILD_PAGE}?id=tags`, ".kbuild-analysis");
  const [last, earlier] = await page.$$eval(".kbuild-analysis", (all) =>
    all.map((entry) => ({
      text: entry.textContent,
      links: [...entry.querySelectorAll("a")]
        .map((link) => new URL(link.href).searchParams)
        .map((query) => [query.get("selected"), query.get("line")]),
    })),
  );
  assert.match(
    last.text,
    /^3 March 2026, 12:00 UTC, version v2: 1 deleted.*drivers\/fan\.c had been dead since 2 March 2026/,
  );
  assert.match(
    earlier.text,
    /^2 March 2026, 12:00 UTC, version v1: 2 died.*drivers\/fan\.c.*drivers\/pump\.c.*Makefile \(then line 1\)/,
  );
  assert.deepEqual(last.links, [], "a deleted file has no link");
  assert.deepEqual(
    earlier.links,
    [
      ["tags:drivers/pump.c", null],
      ["tags:drivers/Makefile", null],
    ],
    "nor has an old line",
  );
  assert.match(
    await textOf(page, '[aria-label="New findings"]'),
    /since the analysis of 2 March 2026, 12:00 UTC, version v1/,
  );
  assert.match(
    await textOf(page, '[aria-label="Causes"]'),
    /drivers\/lost\.c dead since 1 March 2026, 12:00 UTC or earlier/,
  );
});
