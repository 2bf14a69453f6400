package org.kbuildlint.kbuild.project;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.kbuildlint.kbuild.dialect.Dialect;
import org.kbuildlint.kbuild.dialect.KbuildText;
import org.kbuildlint.kbuild.dialect.MakePaths;
import org.kbuildlint.kbuild.project.BuildAtom.Allowance;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.logic.Conditions;
import org.kbuildlint.make.Host;
import org.kbuildlint.make.ListConventions;
import org.kbuildlint.make.syntax.ParsedMakefile;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.Globs;
import org.kbuildlint.source.Presence;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/** The files as make sees them. */
public final class Workspace {
  private static final ListConventions LISTS =
      new ListConventions(
          List.of("-y", "-m"),
          "-objs",
          "obj",
          word -> word.endsWith(".o") || word.endsWith("/") && word.length() > 1);

  public final SourceTree tree;
  public final Dialect dialect;
  private final Optional<SourceTree> kernel;
  private final Map<String, ParsedMakefile> scripts = new ConcurrentHashMap<>();
  private final Map<String, ParsedMakefile> standIns = new ConcurrentHashMap<>();
  private final Map<String, List<String>> globs = new ConcurrentHashMap<>();

  Workspace(Dialect dialect, Optional<SourceTree> kernel) {
    this.tree = dialect.tree();
    this.dialect = dialect;
    this.kernel = kernel;
  }

  public boolean exists(String name) {
    return tree.isFile(MakePaths.relative(name));
  }

  /** Whether an object comes with the tree. One that an earlier build left does not. */
  public boolean isPrebuilt(String object) {
    return exists(object)
        && !exists(
            TreePaths.join(TreePaths.folderOf(object), "." + TreePaths.nameOf(object) + ".cmd"))
        && !tree.isIgnored(object);
  }

  public Optional<List<String>> glob(String pattern) {
    String path = MakePaths.relative(pattern);
    if (path.startsWith(MakePaths.KERNEL)) {
      String inKernel = "." + pattern.substring(MakePaths.KERNEL.length());
      return kernel
          .filter(known -> !inKernel.contains("generated") && !inKernel.contains("config"))
          .map(
              known ->
                  Globs.expand(known, inKernel).stream()
                      .map(match -> MakePaths.KERNEL + match.substring(1))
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
    List<String> matches = globs.computeIfAbsent(path, absent -> Globs.expand(tree, path));
    return matches.isEmpty() && mayExistUnseen(path)
        ? Optional.empty()
        : Optional.of(matches.stream().map(match -> start + match).toList());
  }

  private boolean mayExistUnseen(String pattern) {
    return dialect.isBuildOutput(pattern)
        || tree.presenceOf(
                Globs.isPattern(pattern)
                    ? pattern.substring(0, StringUtils.indexOfAny(pattern, '*', '?', '[')) + "*"
                    : pattern)
            instanceof Presence.Opaque;
  }

  /** The Makefile that Kbuild reads in a folder. */
  public Optional<String> makefileOf(String folder) {
    return Stream.of("Kbuild", "Makefile")
        .map(name -> dialect.files().storedAs(TreePaths.join(folder, name)))
        .filter(
            path -> tree.isFile(path) || tree.entries(folder).containsKey(TreePaths.nameOf(path)))
        .findFirst();
  }

  /** Nothing if the file is absent. Kbuild's own rules, and the configuration, read as empty. */
  Optional<ParsedMakefile> script(String name) throws IOException {
    String path = dialect.files().storedAs(MakePaths.pathOf(name));
    if (scripts.containsKey(path)) {
      return Optional.of(scripts.get(path));
    }
    Optional<String> standIn = dialect.standInFor(path);
    if (standIn.isPresent()) {
      return Optional.of(
          standIns.computeIfAbsent(path, key -> ParsedMakefile.parse(key, standIn.get())));
    }
    if (dialect.isConfiguration(path.replace(MakePaths.KERNEL + "/", ""))
        || isKbuildsRules(path)
        || path.startsWith(MakePaths.KERNEL + "/scripts/")) {
      return Optional.of(ParsedMakefile.parse(path, ""));
    }
    path = dialect.included(path);
    if (tree.isFolder(path)
        || tree.presenceOf(path) instanceof Presence.Absent
            && !tree.entries(TreePaths.folderOf(path)).containsKey(TreePaths.nameOf(path))) {
      return Optional.empty();
    }
    path = tree.resolve(path).orElse(path);
    if (!scripts.containsKey(path)) {
      String text = dialect.files().makeText(path);
      boolean isAsStored =
          FileKind.of(path) == FileKind.MAKEFILE
              && ParsedMakefile.at(tree, path).source().equals(text);
      scripts.putIfAbsent(
          path, isAsStored ? ParsedMakefile.at(tree, path) : ParsedMakefile.parse(path, text));
    }
    return Optional.of(scripts.get(path));
  }

  /**
   * Whether a file is the {@code Rules.make} with which Linux built each folder up to 2.4. Any
   * other of that name is a fragment.
   */
  private boolean isKbuildsRules(String path) {
    return TreePaths.nameOf(path).equals("Rules.make")
        && (!tree.isFile(path)
            || ParsedMakefile.at(tree, path).reads("O_TARGET")
            || path.equals("Rules.make")
                && dialect.isBare()
                && !KbuildText.at(tree, path).hasLists());
  }

  /** The Makefiles that have been read, by path. */
  public Map<String, ParsedMakefile> scripts() {
    return scripts;
  }

  /** The way to these files for a run of make that needs nothing more. */
  public class Files implements Host {
    private final Conditions conditions;

    public Files(Conditions conditions) {
      this.conditions = conditions;
    }

    @Override
    public ListConventions lists() {
      return LISTS;
    }

    @Override
    public String absolute(String name) {
      return MakePaths.absolute(name);
    }

    @Override
    public Optional<List<String>> glob(String pattern) {
      return Workspace.this.glob(pattern);
    }

    @Override
    public Optional<ParsedMakefile> script(String name) throws IOException {
      return Workspace.this.script(name);
    }

    @Override
    public Optional<String> realPath(String name) {
      return tree.resolve(MakePaths.pathOf(name)).map(MakePaths::absolute);
    }

    @Override
    public Condition perhaps() {
      return Allowance.of(conditions, Allowance.Kind.COMMAND_OUTCOME, "");
    }
  }
}
