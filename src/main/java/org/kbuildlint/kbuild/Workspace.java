package org.kbuildlint.kbuild;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.logic.Conditions;
import org.kbuildlint.make.Host;
import org.kbuildlint.make.syntax.Script;
import org.kbuildlint.source.Globs;
import org.kbuildlint.source.Presence;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/**
 * The files as make sees them. Makefiles do arithmetic on absolute paths, so the tree gets a fixed,
 * made-up place, which keeps results the same wherever it really lies.
 */
final class Workspace {
  static final String ROOT = "/<tree>";
  static final String KERNEL = "/<kernel>";
  static final String BUILD_SCRIPT = "scripts/Makefile.build";

  /** What every configured or built tree has, though no clean one does. */
  private static final Pattern BUILD_OUTPUT =
      Pattern.compile(
          "(^|/)(include/(generated|config)(/|$)|include/linux/(autoconf|version|utsrelease)\\.h$|(Module\\.symvers|System\\.map|vmlinux(\\.o)?|modules\\.order)$)");

  final SourceTree tree;
  final Dialect dialect;
  private final Optional<SourceTree> kernel;
  private final Map<String, Script> scripts = new HashMap<>();
  private Set<String> deviceTrees;
  private final Map<String, Script> standIns = new HashMap<>();

  Workspace(Dialect dialect, Optional<SourceTree> kernel) {
    this.tree = dialect.tree;
    this.dialect = dialect;
    this.kernel = kernel;
  }

  /**
   * The name without the tree's own place or a leading {@code ./}, and otherwise as it is spelt.
   */
  static String relative(String name) {
    // Modules put the kernel's place before their own, as in $(KERNEL_SRC)/$(M).
    int place = name.startsWith("/") ? name.lastIndexOf(ROOT) : -1;
    String rest = place >= 0 ? "." + name.substring(place + ROOT.length()) : name;
    while (rest.startsWith("./")) {
      rest = rest.substring(rest.startsWith(".//") ? 3 : 2);
    }
    return rest;
  }

  static String pathOf(String name) {
    return TreePaths.normalize(relative(name));
  }

  static String absolute(String name) {
    return TreePaths.join(ROOT, name);
  }

  boolean exists(String name) {
    return tree.isFile(pathOf(name));
  }

  /** Whether any folder has the source of a device tree of that name. */
  boolean hasDeviceTree(String stem) {
    if (deviceTrees == null) {
      deviceTrees =
          tree.files().stream()
              .filter(path -> path.contains(".dts"))
              .map(path -> TreePaths.nameOf(path).replaceFirst("\\.dts.*", ""))
              .collect(Collectors.toSet());
    }
    return deviceTrees.contains(stem);
  }

  Optional<List<String>> glob(String pattern) {
    String path = relative(pattern);
    if (path.startsWith(KERNEL)) {
      String inKernel = "." + pattern.substring(KERNEL.length());
      return kernel
          .filter(known -> !inKernel.matches(".*(generated|config).*"))
          .map(
              known ->
                  Globs.expand(known, inKernel).stream()
                      .map(match -> KERNEL + match.substring(1))
                      .toList());
    }
    if (TreePaths.leavesTree(TreePaths.normalize(path))) {
      return Optional.empty();
    }
    if (dialect.isConfiguration(TreePaths.normalize(path))) {
      return Optional.of(List.of(pattern));
    }
    String start = pattern.substring(0, Math.max(0, pattern.length() - path.length()));
    String stored = dialect.files().storedAs(path);
    if (!stored.equals(path)) {
      return Optional.of(List.of(pattern));
    }
    List<String> matches = Globs.expand(tree, path);
    return matches.isEmpty() && mayExistUnseen(path)
        ? Optional.empty()
        : Optional.of(matches.stream().map(match -> start + match).toList());
  }

  private boolean mayExistUnseen(String pattern) {
    return BUILD_OUTPUT.matcher(pattern).find()
        || tree.presenceOf(pattern.replaceFirst("[*?\\[].*", "*")) instanceof Presence.Opaque;
  }

  /** The Makefile that Kbuild reads in a folder. */
  Optional<String> makefileOf(String folder) {
    return Stream.of("Kbuild", "Makefile")
        .map(name -> dialect.files().storedAs(TreePaths.join(folder, name)))
        .filter(
            path -> tree.isFile(path) || tree.entries(folder).containsKey(TreePaths.nameOf(path)))
        .findFirst();
  }

  /** Nothing if the file is absent. Kbuild's own rules, and the configuration, read as empty. */
  Optional<Script> script(String name) throws IOException {
    String path = dialect.files().storedAs(pathOf(name));
    if (scripts.containsKey(path)) {
      return Optional.of(scripts.get(path));
    }
    Optional<String> standIn = dialect.standInFor(path);
    if (standIn.isPresent()) {
      return Optional.of(standIns.computeIfAbsent(path, key -> Script.parse(key, standIn.get())));
    }
    if (dialect.isConfiguration(path.replace(KERNEL + "/", ""))
        || TreePaths.nameOf(path).equals("Rules.make")
        || path.startsWith(KERNEL + "/scripts/")) {
      return Optional.of(Script.parse(path, ""));
    }
    if (!dialect.isClosed() && path.startsWith("/") && tree.isFile(path.substring(1))) {
      // The variable that would hold the module's top folder is set by its own wrapper.
      path = path.substring(1);
    }
    if (tree.isFolder(path)
        || tree.presenceOf(path) instanceof Presence.Absent
            && !tree.entries(TreePaths.folderOf(path)).containsKey(TreePaths.nameOf(path))) {
      return Optional.empty();
    }
    path = tree.resolve(path).orElse(path);
    Script script = scripts.get(path);
    if (script == null) {
      script = Script.parse(path, dialect.files().makeText(path));
      scripts.put(path, script);
    }
    return Optional.of(script);
  }

  /** The Makefiles that have been read, by path. */
  Map<String, Script> scripts() {
    return scripts;
  }

  /** The way to these files for a run of make that needs nothing more. */
  class Files implements Host {
    private final Conditions conditions;

    Files(Conditions conditions) {
      this.conditions = conditions;
    }

    @Override
    public String absolute(String name) {
      return Workspace.absolute(name);
    }

    @Override
    public Optional<List<String>> glob(String pattern) {
      return Workspace.this.glob(pattern);
    }

    @Override
    public Optional<Script> script(String name) throws IOException {
      return Workspace.this.script(name);
    }

    @Override
    public Optional<String> realPath(String name) {
      return tree.resolve(pathOf(name)).map(Workspace::absolute);
    }

    @Override
    public Condition perhaps() {
      return conditions.of(new BuildAtom.Edited("$(shell)"));
    }
  }
}
