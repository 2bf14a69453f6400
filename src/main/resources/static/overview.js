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
  // The server's frame has a least width, and a narrow window would cut off the rest.
  const fit = () => {
    const left = Math.max(0, options.el.getBoundingClientRect().left + window.scrollX);
    options.el.style.maxWidth = `${document.documentElement.clientWidth - left}px`;
  };
  const sizes = new ResizeObserver(() => requestAnimationFrame(fit));
  sizes.observe(document.documentElement);
  sizes.observe(options.el.parentElement ?? options.el);
  window.addEventListener("resize", fit);

  Promise.all([import(`${base}/page.js`), import(`${base}/project.js`)])
    .then(([page, { Project }]) => page.show(root, new Project(options)))
    .catch(() => {
      root.textContent = "The Kbuild measures could not be loaded.";
    });
  return () => {
    sizes.disconnect();
    window.removeEventListener("resize", fit);
    options.el.replaceChildren();
  };
});
