package org.kbuildlint.analysis;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.kbuildlint.kbuild.BuildGraph;
import org.kbuildlint.kbuild.Project;
import org.kbuildlint.make.Word;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.Sources;
import org.kbuildlint.source.TreePaths;

/**
 * Which files include which sources. The preprocessor is not run, so where a name could mean
 * several files, it is taken to mean them all.
 */
final class Inclusions {
  private static final Pattern SOURCE_NAME = Pattern.compile("[\\w./+-]+?\\.[cS](?![\\w.-])");
  private static final Pattern DIRECTIVE =
      Pattern.compile("(?m)^[ \\t]*+#[ \\t]*+(define|include)\\b.*");

  private static final SourceTree.Reader<Boolean> QUOTES_SOURCE = Inclusions::quotesSource;

  private final SourceTree tree;
  private final Map<String, List<String>> sourcesByName = new HashMap<>();
  private final Map<String, SortedSet<String>> includers = new HashMap<>();
  private final List<String> computing = new ArrayList<>();
  private final Map<String, String> directives = new HashMap<>();

  Inclusions(
      SourceTree tree,
      Project project,
      BuildGraph graph,
      List<String> sources,
      Map<String, IncludeScan.Includes> scanned) {
    this.tree = tree;
    sources.forEach(
        path ->
            sourcesByName
                .computeIfAbsent(TreePaths.nameOf(path), absent -> new ArrayList<>(1))
                .add(path));
    scanned.forEach(
        (includer, includes) -> {
          includes.names().forEach(name -> note(includer, name));
          String prefix = project.dialect().prefix();
          includes.macros().stream()
              .filter(macro -> macro.startsWith(prefix))
              .flatMap(
                  macro ->
                      project.catalog().shapeOf(macro.substring(prefix.length())).values().stream())
              .forEach(name -> note(includer, name));
          if (!includes.macros().isEmpty()) {
            computing.add(includer);
            namesIn(directivesOf(includer)).forEach(name -> note(includer, name));
          }
        });
  }

  /** The names of sources that a text spells out. */
  static List<String> namesIn(String text) {
    return Stream.of(text.split("[^\\w./+-]+"))
        .filter(word -> word.length() < 1_000 && SOURCE_NAME.matcher(word).matches())
        .toList();
  }

  private void note(String includer, String name) {
    meanings(TreePaths.folderOf(includer), name)
        .forEach(
            source -> includers.computeIfAbsent(source, absent -> new TreeSet<>()).add(includer));
  }

  /**
   * The source beside the includer, or else each one that some {@code -I} could lead to. If there
   * is none, a folder in the name may be a link that the build makes, so any source of that name
   * will do.
   */
  List<String> meanings(String folder, String name) {
    Optional<String> beside = tree.resolve(TreePaths.join(folder, name));
    if (beside.isPresent()) {
      return List.of(beside.get());
    }
    String ending = "/" + TreePaths.normalize(name).replaceFirst("^(\\.\\./|/)+", "");
    List<String> namesakes = sourcesByName.getOrDefault(TreePaths.nameOf(name), List.of());
    List<String> matches =
        namesakes.stream().filter(path -> ("/" + path).endsWith(ending)).toList();
    return matches.isEmpty() && name.matches("\\w.*")
        ? namesakes.stream()
            .filter(path -> path.contains("/" + name.replaceFirst("/.*", "/")))
            .toList()
        : matches;
  }

  SortedSet<String> includersOf(String source) {
    return includers.getOrDefault(source, Collections.emptySortedSet());
  }

  /**
   * Looks harder, for a source that nothing else accounts for: a macro may carry its name, with or
   * without the suffix, from a file near it to one whose include is computed.
   */
  void searchMacrosFor(String source) {
    String folder = TreePaths.folderOf(source);
    String name = TreePaths.nameOf(source);
    Pattern stem =
        Pattern.compile(
            "(?<![\\w-])"
                + Pattern.quote(name.substring(0, name.length() - 2))
                + "(?![\\w-]|\\.h)");
    for (String includer : computing) {
      String near = TreePaths.folderOf(includer);
      if (!includer.equals(source)
          && TreePaths.isWithin(folder, near)
          && stem.matcher(directivesOf(includer) + definitionsOfMakefile(near)).find()) {
        includers.computeIfAbsent(source, absent -> new TreeSet<>()).add(includer);
      }
    }
    for (String near :
        computing.isEmpty() ? List.<String>of() : List.of(folder, TreePaths.folderOf(folder))) {
      for (String sibling : tree.entries(near).keySet()) {
        String path = TreePaths.join(near, sibling);
        if ((Sources.isSource(sibling) || sibling.endsWith(".h"))
            && !path.equals(source)
            && quotesSource(path)
            && directivesOf(path).contains(name)) {
          namesIn(directivesOf(path)).stream()
              .filter(named -> named.endsWith(name))
              .forEach(named -> note(path, named));
        }
      }
    }
  }

  private String definitionsOfMakefile(String folder) {
    return Stream.of("Makefile", "Kbuild")
        .flatMap(name -> Word.split(tree.textOrEmpty(TreePaths.join(folder, name))).stream())
        .filter(word -> word.startsWith("-D"))
        .collect(Collectors.joining(" ", "\n", ""));
  }

  /** Far cheaper than taking out the comments, and false for nearly every file. */
  private boolean quotesSource(String path) {
    try {
      return tree.digest(QUOTES_SOURCE, path);
    } catch (IOException reportedByTheScan) {
      return false;
    }
  }

  private static boolean quotesSource(byte[] text, int length) {
    for (int at = 0; at + 2 < length; at++) {
      if (text[at] == '.'
          && (text[at + 1] == 'c' || text[at + 1] == 'S')
          && "\">)".indexOf(text[at + 2]) >= 0) {
        return true;
      }
    }
    return false;
  }

  private String directivesOf(String path) {
    return directives.computeIfAbsent(
        path,
        absent ->
            DIRECTIVE
                .matcher(CText.directivesIn(tree.textOrEmpty(path)))
                .results()
                .map(MatchResult::group)
                .collect(Collectors.joining("\n")));
  }
}
