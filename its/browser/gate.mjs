// Goes by clicks alone from a project's red gate to the line at fault, and on to a file that the line has killed.
import assert from "node:assert/strict";
import { KBUILD_PAGE, open, textOf, withPage } from "./session.mjs";

const [project, makefile, line, deadFile] = process.argv.slice(2);

await withPage(async (page) => {
  const click = (selector) => page.locator(selector).click();
  const linkTo = (path) => `a[href*="selected=${encodeURIComponent(`${project}:${path}`)}"]`;
  const shows = (text) => page.waitForFunction((wanted) => document.body.innerText.includes(wanted), {}, text);
  const object = deadFile.replace(/.*\/(.*)\.c/, "$1.o");

  await open(page, `/dashboard?id=${project}`, 'a[href*="metric=new_kbuild_findings"]');
  await click('a[href*="metric=new_kbuild_findings"]');
  await click(`table a::-p-text(${makefile.replace(/[^/]*$/, "")})`);
  await click(`td[data-line-number="${line}"][class*="source-line-with-issues"] :is(button, [role="button"])`);
  await shows(`${object} is never built`);

  await click(
    (await page.$("#component-navigation-more")) ? "#component-navigation-more" : "nav ::-p-text(Extensions)",
  );
  await click(`a[href^="${KBUILD_PAGE}"]`);
  const changes = '[aria-label="Changes in dead files"]';
  await page.waitForSelector(changes);
  assert.match(await textOf(page, `${changes} summary`), /\d died/);
  assert.ok((await textOf(page, changes)).includes(`${deadFile}${makefile}:${line}: ${object} is never built`));
  await click(`${changes} ${linkTo(deadFile)}`);
  await page.waitForSelector('[data-line-number="1"]');
  await shows(deadFile.replace(/.*\//, ""));
});
