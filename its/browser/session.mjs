import puppeteer from "puppeteer-core";

export const KBUILD_PAGE = "/project/extension/kbuildlint/overview";

/** Runs the steps in a headless Chromium that can reach no other host. */
export async function withBrowser(steps) {
  const browser = await puppeteer.launch({
    executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium",
    args: ["--no-sandbox", "--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
    defaultViewport: { width: 1440, height: 1000 },
  });
  try {
    const page = await browser.newPage();
    page.setDefaultTimeout(90_000);
    await steps(page).catch(async (error) => {
      await page.screenshot({ path: "target/browser-failure.png" });
      throw error;
    });
  } finally {
    await browser.close();
  }
}

/** The same, logged in to the server as admin. */
export function withPage(steps) {
  return withBrowser(async (page) => {
    await page.goto(`${process.env.SERVER}/api/system/status`);
    await page.evaluate(
      (password) =>
        fetch("/api/authentication/login", { method: "POST", body: new URLSearchParams({ login: "admin", password }) }),
      process.env.PASSWORD,
    );
    await steps(page);
  });
}

export async function open(page, address, selector) {
  await page.goto(process.env.SERVER + address);
  await page.waitForSelector(selector);
  // A newer server greets its first visitor with a dialog.
  await page.keyboard.press("Escape");
}

export function textOf(page, selector) {
  return page.$eval(selector, (node) => node.textContent);
}

/** The cells of the table in a card, as text. */
export function rowsOf(page, card) {
  return page.$$eval(`[aria-label="${card}"] tbody tr`, (rows) =>
    rows.map((row) => [...row.cells].map((cell) => cell.textContent)),
  );
}
