package org.kbuildlint.analysis.references;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.kbuild.graph.Role;
import org.kbuildlint.preprocessor.CFile;
import org.kbuildlint.preprocessor.CTokens;
import org.kbuildlint.preprocessor.Declaration;
import org.kbuildlint.preprocessor.Declaration.Kind;
import org.kbuildlint.preprocessor.FilesByName;
import org.kbuildlint.preprocessor.IncludeGraph;
import org.kbuildlint.preprocessor.Linkage;
import org.kbuildlint.source.ArchPaths;
import org.kbuildlint.source.DeepStack;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.Globs;
import org.kbuildlint.source.Graphs;
import org.kbuildlint.source.SourceTree;

/** Which files of a tree define, or may define, each name. */
final class LinkageIndex {
  /**
   * A definition.
   *
   * @param line 0 if no conditional stands around it
   * @param isPlain false if the file only may define the name
   */
  record Site(String path, int line, boolean isPlain) {}

  /** A definition that the compiler may see in place of a prototype. */
  record Local(String path, Declaration declaration) {}

  /** The suffixes of files that may define a name, besides C and the scripts that may print C. */
  private static final Set<String> TEXTS =
      Set.of("S", "s", "lds", "ld", "rs", "inc", "uc", "cpp", "cc", "c_shipped", "S_shipped");

  private static final int MAX_RECENT_FILES = 200;

  private final Analysis analysis;
  private final SourceTree tree;

  private final Map<String, Linkage> byFile = new HashMap<>();
  private final Map<String, List<Site>> sites = new HashMap<>();
  private final Map<String, List<String>> byArgument = new HashMap<>();

  /** The files that are included somewhere, by their macros, static functions and prototypes. */
  private final FilesByName locals;

  /** The headers under an {@code include} folder at the top of the tree or of an architecture. */
  private final Map<String, Map<String, List<Local>>> sharedHeaders = new HashMap<>();

  /** The other files that were read last. All of them would not fit in memory. */
  private final Map<String, Map<String, List<Local>>> recentFiles = new LinkedHashMap<>();

  private final Map<String, List<String>> patterns = new HashMap<>();

  LinkageIndex(Analysis analysis) {
    this.analysis = analysis;
    analysis.progress().begin("Reading definitions and references");
    tree = analysis.tree();
    List<String> files = tree.files().stream().filter(this::mayBeLinked).toList();
    List<Optional<Linkage>> all =
        DeepStack.map(
            files,
            path ->
                path.endsWith(".h")
                        && IncludeGraph.isTable(tree, path)
                        && !path.startsWith("include/")
                    ? Optional.empty()
                    : tree.digestIfReadable(isC(path) ? Linkage.OF_C : Linkage.OF_TEXT, path));
    for (int i = 0; i < files.size(); i++) {
      String path = files.get(i);
      all.get(i).ifPresent(linkage -> add(path, linkage));
    }
    locals =
        new FilesByName(
            files,
            i ->
                all.get(i)
                    .filter(any -> isIncluded(files.get(i)))
                    .map(Linkage::locals)
                    .orElse(new int[0]));
    analysis.progress().begin("Linking every configuration");
  }

  private boolean isIncluded(String path) {
    return path.endsWith(".h") || !analysis.includersOf(path).isEmpty();
  }

  private static boolean isC(String path) {
    return path.endsWith(".c")
        || path.endsWith(".h") && !path.contains(".lds") && !path.endsWith("-vars.h");
  }

  private boolean mayBeLinked(String path) {
    if (LinkedCode.isInModule(path) && FileKind.isCode(path)) {
      return true;
    } else if (FileKind.isSource(path)) {
      return analysis.mayBeUsed(path)
          && (analysis.graph().nodesOf(path).isEmpty()
              || analysis.graph().nodesOf(path).stream()
                  .anyMatch(node -> node.role() != Role.HOST_PROGRAM)
              || !analysis.includersOf(path).isEmpty());
    }
    return (path.endsWith(".h")
            || FileKind.of(path).isScript()
            || TEXTS.contains(StringUtils.substringAfterLast(path, '.')))
        && !path.startsWith("scripts/")
        && !analysis.isInOutsideFolder(path);
  }

  private void add(String path, Linkage linkage) {
    byFile.put(path, linkage);
    linkage.definitions().forEach(name -> add(name, path, true));
    linkage.possible().forEach(name -> add(name, path, false));
    if (FileKind.isSource(path)) {
      linkage.aliased().forEach(name -> add(name, path, false));
    }
    linkage
        .arguments()
        .forEach(name -> byArgument.computeIfAbsent(name, absent -> new ArrayList<>(1)).add(path));
  }

  private void add(Linkage.Name name, String path, boolean isPlain) {
    sites
        .computeIfAbsent(name.text(), absent -> new ArrayList<>(1))
        .add(new Site(path, name.line(), isPlain));
  }

  List<String> namesUsedIn(String path) {
    return byFile.containsKey(path) ? byFile.get(path).used() : List.of();
  }

  List<Site> sitesOf(String name) {
    return sites.getOrDefault(name, List.of());
  }

  /** Whether some file plainly defines the name for others. */
  boolean isGlobal(String name) {
    return sitesOf(name).stream().anyMatch(Site::isPlain);
  }

  /** The macros and static functions of this name, in some of the files that are included. */
  List<Local> localsNamed(String name, Predicate<String> isInSight) {
    return declarationsOf(name, isInSight).stream()
        .filter(one -> one.declaration.isDefinition())
        .toList();
  }

  /** The same, with the prototypes. */
  List<Local> declarationsOf(String name, Predicate<String> isInSight) {
    List<Local> found = new ArrayList<>();
    for (String path : locals.holding(name)) {
      if (isInSight.test(path)) {
        found.addAll(declarationsIn(path).getOrDefault(name, List.of()));
      }
    }
    return found;
  }

  private Map<String, List<Local>> declarationsIn(String path) {
    if (recentFiles.size() > MAX_RECENT_FILES) {
      recentFiles.remove(recentFiles.keySet().iterator().next());
    }
    return (ArchPaths.isSharedHeader(path) ? sharedHeaders : recentFiles)
        .computeIfAbsent(path, absent -> declarationsIn(path, CFile.at(tree, path)));
  }

  /** By name, the macros, functions and variables that a file defines or declares. */
  static Map<String, List<Local>> declarationsIn(String path, CFile file) {
    return file.declarations().stream()
        .filter(one -> one.kind() != Kind.INVOCATION)
        .collect(
            Collectors.groupingBy(
                Declaration::name,
                Collectors.mapping(one -> new Local(path, one), Collectors.toList())));
  }

  /** The files that give a piece of the name to a macro which may paste the whole. */
  Stream<String> mayPaste(String name) {
    List<String> words = List.of(name.split("_", -1));
    Set<String> pieces = new TreeSet<>();
    for (int first = 0; first < words.size(); first++) {
      for (int end = first + 1; end <= words.size(); end++) {
        pieces.add(String.join("_", words.subList(first, end)));
      }
    }
    pieces.remove(name);
    return pieces.stream()
        .flatMap(piece -> byArgument.getOrDefault(piece, List.of()).stream())
        .distinct()
        .filter(
            path ->
                patterns.computeIfAbsent(path, this::patternsOf).stream()
                    .filter(pattern -> Globs.matches(pattern, name))
                    .anyMatch(
                        pattern ->
                            pieces.stream()
                                .anyMatch(
                                    piece ->
                                        Globs.matches(pattern.replaceFirst("\\*", piece), name))));
  }

  /** The names that the macros at a file's top level may paste, themselves or through others. */
  private List<String> patternsOf(String path) {
    CFile file = CFile.at(tree, path);
    Map<String, List<Local>> own = declarationsIn(path, file);
    Function<String, Stream<Declaration>> macros =
        macro ->
            Stream.concat(
                    own.getOrDefault(macro, List.of()).stream(),
                    localsNamed(macro, any -> true).stream())
                .map(Local::declaration)
                .filter(one -> one.kind() == Kind.MACRO);
    List<Declaration> invoked =
        file.declarations().stream()
            .filter(one -> !one.isLocal())
            .flatMapToInt(Declaration::macroCalls)
            .mapToObj(file.code()::text)
            .distinct()
            .flatMap(macros)
            .toList();
    return Graphs.reachable(
            invoked,
            macro ->
                macro
                    .body()
                    .indices()
                    .filter(at -> isAtTopOf(macro, at))
                    .mapToObj(macro.tokens()::text)
                    .flatMap(macros))
        .stream()
        .flatMap(LinkageIndex::pastedIn)
        .filter(pattern -> pattern.chars().anyMatch(Character::isLetter))
        .distinct()
        .toList();
  }

  /** Whether a macro calls another outside all brackets, where that one can make a definition. */
  private static boolean isAtTopOf(Declaration macro, int token) {
    return macro.tokens().isCall(token) && macro.tokens().enclosing(token, macro.body().from()) < 0;
  }

  /** The names that a macro pastes, with a star for each parameter. */
  private static Stream<String> pastedIn(Declaration macro) {
    CTokens tokens = macro.tokens();
    List<String> parameters = macro.parameters();
    return macro
        .body()
        .indices()
        .filter(at -> tokens.is(at + 1, "##") && !tokens.is(at - 1, "##"))
        .mapToObj(
            first ->
                IntStream.iterate(first, at -> at == first || tokens.is(at - 1, "##"), at -> at + 2)
                    .mapToObj(tokens::text)
                    .map(piece -> parameters.contains(piece) ? "*" : piece)
                    .collect(Collectors.joining()));
  }
}
