// SonarQube loads this one script for the page; the rest are modules beside it.
window.registerExtension("kbuildlint/overview", (options) => {
  const base = `${window.baseUrl ?? ""}/static/kbuildlint`;
  const style = document.createElement("link");
  style.rel = "stylesheet";
  style.href = `${base}/overview.css`;
  const root = document.createElement("main");
  root.className = "kbuild-page";
  // Newer servers put the page in one cell of a grid that does not scroll.
  Object.assign(options.el.style, { gridArea: "1 / 1 / -1 / -1", overflowY: "auto" });
  options.el.replaceChildren(style, root);

  import(`${base}/page.js`)
    .then((page) => page.show(root, options))
    .catch(() => {
      root.textContent = "The Kbuild measures could not be loaded.";
    });
  return () => options.el.replaceChildren();
});
