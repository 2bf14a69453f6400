package org.kbuildlint.analysis.files;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.kbuildlint.kbuild.graph.BuildGraph;
import org.kbuildlint.source.Globs;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Problem;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.Sources;
import org.kbuildlint.source.TreePaths;

/** Finds the commands that may reach a source by a pattern, or by the name of its folder. */
final class LooseMentions {
  private static final Pattern OWN_FOLDER =
      Pattern.compile("(\\$[({]srctree[)}]/)?\\$[({](src|obj)[)}]/");
  private static final Pattern REFERENCE =
      Pattern.compile("\\$[({](?:[\\w@*-]++|(?:dirname|pwd)[^()]*+)[)}]|\\$++\\w++");
  private static final Pattern PRODUCT_FOLDER =
      Pattern.compile("(?<=[\\s=])([\\w./-]*+\\$[({]TARGET_\\w++[)}][\\w./-]*)/(?!\\S)");
  private static final Pattern SEPARATOR = Pattern.compile("[^\\w./*+-]++");
  private static final Pattern LEADING_VARIABLES = Pattern.compile("^(\\*++/)++");
  private static final Pattern CLOSING_VARIABLES = Pattern.compile("(/\\**+)++$");

  private final List<String> suspects;
  private final Map<String, List<String>> byUnusedFolder = new HashMap<>();

  LooseMentions(SourceTree tree, BuildGraph graph, List<String> suspects) {
    this.suspects = suspects;
    Map<String, Boolean> unused = new HashMap<>();
    for (String suspect : suspects) {
      for (String folder = TreePaths.folderOf(suspect);
          !folder.isEmpty()
              && unused.computeIfAbsent(folder, path -> Orphans.isUnused(tree, graph, path));
          folder = TreePaths.folderOf(folder)) {
        byUnusedFolder.computeIfAbsent(folder, absent -> new ArrayList<>()).add(suspect);
      }
    }
  }

  /** Whether a file in this folder has a suspect below it. */
  boolean reachesFrom(String folder) {
    return suspects.stream().anyMatch(suspect -> TreePaths.isWithin(suspect, folder));
  }

  /** Adds the suspects that a command may mean, unless they have a reason already. */
  void note(Location place, String command, Map<String, Problem> found) {
    String folder = TreePaths.folderOf(place.path());
    for (String word : pathsIn(command)) {
      String path = TreePaths.join(folder, "./" + LEADING_VARIABLES.matcher(word).replaceFirst(""));
      Stream<String> meant =
          isPatternOfSources(word)
              ? suspects.stream().filter(suspect -> matches(path, suspect))
              : byUnusedFolder
                  .getOrDefault(CLOSING_VARIABLES.matcher(path).replaceFirst(""), List.of())
                  .stream();
      Problem problem = new Problem(place, "this command names " + path + ", and may build it");
      meant.forEach(suspect -> found.putIfAbsent(suspect, problem));
    }
  }

  /**
   * A prerequisite whose folder a caller passes may be spelt in ways that we do not come to. Its
   * last name must be written out.
   */
  void notePrerequisites(Location place, String prerequisites, Map<String, Problem> found) {
    for (String word : pathsIn(prerequisites)) {
      String path = LEADING_VARIABLES.matcher(word).replaceFirst("");
      if (isPatternOfSources(path) && !TreePaths.nameOf(path).contains("*")) {
        Problem problem = new Problem(place, "cannot tell what " + path + " is in this rule");
        suspects.stream()
            .filter(suspect -> matches(path, suspect))
            .forEach(suspect -> found.putIfAbsent(suspect, problem));
      }
    }
  }

  /** Android's build gives its variables other values than the tree does, one for each product. */
  void noteProductFolders(Location place, String line, Map<String, Problem> found) {
    for (Matcher name = PRODUCT_FOLDER.matcher(line); name.find(); ) {
      String pattern =
          TreePaths.join(
              TreePaths.folderOf(place.path()), REFERENCE.matcher(name.group(1)).replaceAll("*"));
      Problem problem =
          new Problem(place, "cannot tell what " + name.group() + " is: it depends on the product");
      byUnusedFolder.entrySet().stream()
          .filter(folder -> matches(pattern, folder.getKey()))
          .flatMap(folder -> folder.getValue().stream())
          .forEach(suspect -> found.putIfAbsent(suspect, problem));
    }
  }

  /** The words that hold a slash, with a star for each variable. */
  private static List<String> pathsIn(String text) {
    if (text.indexOf('/') < 0) {
      return List.of();
    }
    String starred = REFERENCE.matcher(OWN_FOLDER.matcher(text).replaceAll("./")).replaceAll("*");
    return SEPARATOR
        .splitAsStream(starred)
        .filter(word -> word.contains("/") && !word.startsWith("-") && !word.startsWith("/"))
        .toList();
  }

  /** A pattern without a folder is what formatters and indexers are given. */
  private static boolean isPatternOfSources(String word) {
    return Sources.isSource(word) && word.contains("*") && word.matches(".*\\w/.*");
  }

  private static boolean matches(String pattern, String source) {
    return Globs.matches(pattern, source) && depthOf(pattern) == depthOf(source);
  }

  private static long depthOf(String path) {
    return path.chars().filter(c -> c == '/').count();
  }
}
