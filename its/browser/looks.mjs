// What a page looks like in a narrow window and in each theme.

/** The cards that a window of this width cuts off. */
export async function overflowAt(page, width) {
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
export async function lowestContrast(page, theme) {
  await page.emulateMediaFeatures([{ name: "prefers-color-scheme", value: theme }]);
  await page.waitForFunction(
    (wanted) => (document.documentElement.dataset.echoesTheme ?? wanted) === wanted,
    {},
    theme,
  );
  return page.$$eval(".kbuild-page :is(h1, h2, h3, p, a, b, span, td, th, code, summary, button)", (nodes) => {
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

/** The words and numbers in tables that the window's width has split between two lines. */
export function brokenWords(page) {
  return page.$$eval(".kbuild-page table", (tables) =>
    tables.flatMap((table) => {
      const broken = [];
      const texts = document.createTreeWalker(table, NodeFilter.SHOW_TEXT);
      for (let text = texts.nextNode(); text; text = texts.nextNode()) {
        for (const word of text.data.matchAll(/[A-Za-z]{2,14}|\d[\d,]*\d/g)) {
          const range = new Range();
          range.setStart(text, word.index);
          range.setEnd(text, word.index + word[0].length);
          broken.push(...(range.getClientRects().length > 1 ? [word[0]] : []));
        }
      }
      return broken;
    }),
  );
}
