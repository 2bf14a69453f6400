package org.kbuildlint.analysis.blocks;

import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.includes.CompilerOption;
import org.kbuildlint.analysis.includes.UnseenFlags;
import org.kbuildlint.kbuild.graph.BuildGraph;
import org.kbuildlint.kbuild.graph.Node;
import org.kbuildlint.make.syntax.Expr;
import org.kbuildlint.make.syntax.MakeText;
import org.kbuildlint.make.syntax.ParsedMakefile;
import org.kbuildlint.source.DeepStack;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.Lazy;
import org.kbuildlint.source.PathWord;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/** What all the build files of a tree do to the preprocessor. */
final class BuildMacros {
  /** In place of a Makefile, for what may bear on every unit. */
  static final String ANYWHERE = "";

  private final SourceTree tree;
  private final BuildGraph graph;
  private final String prefix;
  private final Map<String, Set<String>> namesByFile = new ConcurrentHashMap<>();
  private final Supplier<Map<String, List<Node>>> objectsByName = Lazy.of(this::findObjects);
  private final Set<String> given = new HashSet<>();
  private final Map<String, Set<String>> overridden = new HashMap<>();
  private final Set<String> starts = new HashSet<>();
  private final Map<String, Set<String>> forced = new HashMap<>();
  private final Set<String> borrowed = new HashSet<>();
  private final Set<BuildGraph.Folder> withUnknownFlags = new HashSet<>();

  BuildMacros(Analysis analysis) {
    tree = analysis.tree();
    graph = analysis.graph();
    prefix = analysis.project().dialect().prefix();
    SortedSet<String> files = new TreeSet<>(analysis.graph().scripts().keySet());
    files.removeIf(FileKind::isCode);
    tree.files().stream().filter(ScriptWords::mayGiveMacros).forEach(files::add);

    List<String> paths = List.copyOf(files);
    List<List<CompilerOption>> options =
        DeepStack.map(paths, path -> CompilerOption.in(tree, path));
    for (int i = 0; i < paths.size(); i++) {
      String path = paths.get(i);
      boolean isKbuilds = !analysis.isInOutsideFolder(path);
      Set<String> defined = tree.parsed(ScriptWords.DEFINED, path);
      add(options.get(i), defined, path, isKbuilds);
      Stream.concat(
              options.get(i).stream()
                  .filter(
                      option -> option.kind() == CompilerOption.Kind.DEFINES && option.isComputed())
                  .map(CompilerOption::macro),
              defined.stream().filter(name -> name.endsWith("$")).map(StringUtils::chop))
          .distinct()
          .forEach(
              start ->
                  addComputed(
                      start,
                      sourcesOfWords(path, files, analysis),
                      Optional.of(
                              defined.stream().allMatch(name -> name.endsWith("$"))
                                  ? path
                                  : ANYWHERE)
                          .filter(scope -> isKbuilds)));
    }
    analysis
        .settings()
        .variables()
        .values()
        .forEach(value -> add(CompilerOption.in(value), Set.of(), ANYWHERE, true));
    addUnseen(analysis);
  }

  /**
   * Flags that no Makefile spells out may hold any name from the files that they come from. Below
   * the top they may hold any other too; at the top, that would leave nothing to check.
   */
  private void addUnseen(Analysis analysis) {
    Set<String> ofTop =
        analysis.graph().folders().stream()
            .filter(folder -> folder.path().isEmpty())
            .flatMap(BuildGraph.Folder::makefiles)
            .collect(Collectors.toSet());
    for (UnseenFlags.Origin origin :
        UnseenFlags.in(analysis.project().dialect(), analysis.graph())) {
      if (!ofTop.contains(origin.makefile())) {
        withUnknownFlags.add(origin.folder());
      }
      for (String file : origin.files()) {
        add(
            CompilerOption.in(tree.textOrEmpty(file)),
            tree.parsed(ScriptWords.DEFINED, file),
            origin.makefile(),
            true);
        for (String word : namesIn(file)) {
          for (String macro : List.of(word, prefix + word)) {
            given.add(macro);
            note(overridden, macro, origin.makefile());
          }
        }
      }
    }
  }

  private Set<String> namesIn(String file) {
    return namesByFile.computeIfAbsent(file, absent -> ScriptWords.namesIn(tree, file));
  }

  private static void note(Map<String, Set<String>> makefiles, String name, String makefile) {
    makefiles.computeIfAbsent(name, absent -> new HashSet<>()).add(makefile);
  }

  private void add(
      List<CompilerOption> options, Set<String> defined, String path, boolean isKbuilds) {
    given.addAll(defined);
    options.stream()
        .filter(option -> option.kind() == CompilerOption.Kind.DEFINES)
        .forEach(option -> given.add(option.macro()));
    if (!isKbuilds) {
      return;
    }
    defined.forEach(macro -> note(overridden, macro, ANYWHERE));
    for (CompilerOption option : options) {
      String operand = option.operand();
      switch (option.kind()) {
        case DEFINES ->
            scopesOf(option, path).forEach(scope -> note(overridden, option.macro(), scope));
        case FORCES ->
            PathWord.in(TreePaths.nameOf(operand))
                .forEach(
                    name ->
                        scopesOf(option, path).forEach(scope -> note(forced, name.text(), scope)));
        case SEARCHES ->
            Optional.ofNullable(StringUtils.substringBetween("/" + operand, "/arch/", "/"))
                .map("arch/"::concat)
                .filter(folder -> !TreePaths.isWithin(path, folder))
                .ifPresent(borrowed::add);
      }
    }
  }

  /**
   * Where an option holds: in the sources of one object if it is among that object's own flags, and
   * else wherever its file is read.
   */
  private List<String> scopesOf(CompilerOption option, String path) {
    String variable = option.variable();
    String family = StringUtils.substringBefore(variable, '_') + "_";
    boolean isOfObject =
        variable.endsWith(".o")
            && family.endsWith("FLAGS_")
            && ParsedMakefile.at(tree, path)
                .textsWith(family)
                .flatMap(MakeText::nodes)
                .noneMatch(
                    node ->
                        node instanceof Expr.Reference read
                            && read.name().outline(Map.of()).startsWith(family));
    List<String> sources =
        Node.reachedFrom(
                isOfObject
                    ? objectsByName
                        .get()
                        .getOrDefault(
                            TreePaths.nameOf(variable.substring(family.length())), List.of())
                    : List.of())
            .stream()
            .flatMap(node -> Stream.ofNullable(node.source()))
            .toList();
    return sources.isEmpty() ? List.of(path) : sources;
  }

  private Map<String, List<Node>> findObjects() {
    return graph.nodes().stream()
        .flatMap(node -> node.out().stream())
        .filter(step -> step.word().text().endsWith(".o"))
        .collect(
            Collectors.groupingBy(
                step -> TreePaths.nameOf(step.word().text()),
                Collectors.mapping(Node.Step::to, Collectors.toList())));
  }

  /**
   * The variables of a computed option are set in its file, or in one at or below its folder. A
   * whole tree's top is too far from those to mean them.
   */
  private static Collection<String> sourcesOfWords(
      String path, SortedSet<String> files, Analysis analysis) {
    String folder = TreePaths.folderOf(path);
    if (folder.isEmpty()) {
      return analysis.project().dialect().isClosed() ? List.of(path) : files;
    }
    return files.subSet(folder + "/", folder + "0");
  }

  /** A name of which only the start is spelt out may go on with any name in the files. */
  private void addComputed(String start, Collection<String> files, Optional<String> scope) {
    if (!prefix.startsWith(start)) {
      starts.add(start);
      return;
    }
    for (Set<String> words : DeepStack.map(List.copyOf(files), this::namesIn)) {
      for (String word : words) {
        given.add(start + word);
        scope.ifPresent(where -> note(overridden, start + word, where));
      }
    }
  }

  /** Whether anything in the tree may define the macro. */
  boolean mayGive(String macro) {
    return given.contains(macro) || starts.stream().anyMatch(macro::startsWith);
  }

  /**
   * The build files, and the sources with flags of their own, where the macro may be defined or
   * taken away, whatever Kconfig says.
   */
  Set<String> overriding(String macro) {
    return starts.stream().anyMatch(start -> start.startsWith(prefix) && macro.startsWith(start))
        ? Set.of(ANYWHERE)
        : overridden.getOrDefault(macro, Set.of());
  }

  /** Those that may put the file before a unit that does not name it. */
  Set<String> forcing(String path) {
    return forced.getOrDefault(TreePaths.nameOf(path), Set.of());
  }

  boolean mayForce(String path) {
    return !forcing(path).isEmpty();
  }

  /** The folders whose flags may define any macro. */
  Set<BuildGraph.Folder> withUnknownFlags() {
    return withUnknownFlags;
  }

  /** Whether a Makefile elsewhere puts this architecture's folder on the search path. */
  boolean isBorrowed(String folder) {
    return borrowed.contains(folder);
  }
}
