// SonarQube loads this one script for the page; the rest are modules beside it.
window.registerExtension("kbuildlint/overview", (options) => {
  const base = `${window.baseUrl ?? ""}/static/kbuildlint`;
  const style = document.createElement("link");
  style.rel = "stylesheet";
  style.href = `${base}/overview.css`;
  const root = document.createElement("main");
  root.className = "kbuild-page";
  options.el.replaceChildren(style, root);

  import(`${base}/page.js`)
    .then((page) => page.show(root, options))
    .catch(() => {
      root.textContent = "The Kbuild measures could not be loaded.";
    });
  return () => options.el.replaceChildren();
});
