package org.kbuildlint.analysis.files;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.kbuildlint.kbuild.dialect.KbuildText;
import org.kbuildlint.kbuild.dialect.PathPattern;
import org.kbuildlint.kbuild.graph.BuildGraph;
import org.kbuildlint.make.shell.Invocation;
import org.kbuildlint.make.syntax.MakeText;
import org.kbuildlint.make.syntax.ParsedMakefile;
import org.kbuildlint.make.syntax.Statement;
import org.kbuildlint.make.value.Unknowns;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.PathWord;
import org.kbuildlint.source.Problem;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/** Finds the commands that may reach a source by a pattern, or by the name of its folder. */
final class LooseMentions {

  /**
   * A path that a variable leads to the top is read from the command's own folder, which errs on
   * the safe side.
   */
  private static final Map<String, String> VALUES =
      Stream.concat(
              KbuildText.TOOLS.entrySet().stream(),
              Map.of("src", ".", "obj", ".").entrySet().stream())
          .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));

  private final SourceTree tree;
  private final Map<String, Problem> found;
  private final List<String> suspects;
  private final Map<String, List<String>> byUnusedFolder = new HashMap<>();

  /** It adds to what has been found, for the suspects that have no reason yet. */
  LooseMentions(
      SourceTree tree, BuildGraph graph, List<String> suspects, Map<String, Problem> found) {
    this.tree = tree;
    this.found = found;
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

  /** Whether shell text surely builds nothing. */
  static boolean isHarmless(String commands) {
    return Invocation.in(commands).stream().allMatch(Invocation::isHarmless);
  }

  /** A line of a script in any language, up to what looks like its comment. */
  static String codeOf(String line) {
    int comment = StringUtils.indexOfAny(" " + line.replace('\t', ' '), " #", " //");
    return comment < 0 ? line : line.substring(0, comment);
  }

  private boolean hasSuspectBelow(String file) {
    return suspects.stream()
        .anyMatch(suspect -> TreePaths.isWithin(suspect, TreePaths.folderOf(file)));
  }

  void searchScript(String path) {
    List<String> lines =
        hasSuspectBelow(path) ? tree.textOrEmpty(path).lines().toList() : List.of();
    for (int i = 0; i < lines.size(); i++) {
      String code = codeOf(lines.get(i));
      Location place = Location.ofLine(path, i + 1);
      if (FileKind.of(path) == FileKind.MAKEFILE) {
        searchCommands(place, String.join(" ; ", new MakeText(code).outlines(VALUES).toList()));
      } else if (code.indexOf('/') >= 0) {
        searchCommands(place, code);
        // The line may be in another language, of which the shell's parser makes nothing.
        if (Invocation.in(code).isEmpty() || !isHarmless(code)) {
          searchWords(place, pathsIn(code));
        }
      }
    }
  }

  /** The top Makefile's commands search and clean the whole tree, and say nothing of one file. */
  void searchMakefile(ParsedMakefile makefile) {
    if (hasSuspectBelow(makefile.path())
        && (makefile.path().contains("/") || !tree.isFolder("arch"))) {
      makefile
          .statements()
          .forEach(
              statement ->
                  Stream.concat(
                          KbuildText.recipeIn(statement).stream()
                              .flatMap(line -> line.outlines(VALUES)),
                          KbuildText.shellCallsIn(statement, VALUES))
                      .forEach(commands -> searchCommands(statement.span().location(), commands)));
    }
    if (makefile.source().contains("TARGET_")) {
      makefile
          .assignments()
          .filter(assign -> assign.name().text().startsWith("obj-"))
          .forEach(this::searchProductFolders);
    }
    makefile
        .all(Statement.RuleHead.class)
        .filter(rule -> !PathWord.withSuffix(rule.prerequisites().text(), "cS").isEmpty())
        .forEach(this::searchPrerequisites);
  }

  private void searchCommands(Location place, String text) {
    if (text.indexOf('/') < 0 || isHarmless(text)) {
      return;
    }
    searchWords(
        place,
        Invocation.in(text).stream()
            .flatMap(command -> command.words().stream())
            .flatMap(word -> pathsIn(word.text())));
  }

  private void searchWords(Location place, Stream<String> words) {
    for (String word : words.toList()) {
      PathPattern path = PathPattern.of(word, TreePaths.folderOf(place.path()));
      note(
          isPatternOfSources(word)
              ? suspects.stream().filter(path::matchesNameByName)
              : byUnusedFolder.getOrDefault(withoutClosingStars(path.glob()), List.of()).stream(),
          new Problem(place, "this command names " + path + ", and may build it"));
    }
  }

  private static String withoutClosingStars(String glob) {
    return glob.endsWith("/*") ? withoutClosingStars(TreePaths.folderOf(glob)) : glob;
  }

  /**
   * A prerequisite whose folder a caller passes may be spelt in ways that we do not come to. Its
   * last name must be written out.
   */
  private void searchPrerequisites(Statement.RuleHead rule) {
    rule.prerequisites()
        .outlines(VALUES)
        .flatMap(LooseMentions::pathsIn)
        .map(word -> PathPattern.of(word, ""))
        .filter(
            path -> isPatternOfSources(path.glob()) && !TreePaths.nameOf(path.glob()).contains("*"))
        .forEach(
            path ->
                note(
                    suspects.stream().filter(path::matchesNameByName),
                    new Problem(
                        rule.span().location(), "cannot tell what " + path + " is in this rule")));
  }

  /** Android's build gives its variables other values than the tree does, one for each product. */
  private void searchProductFolders(Statement.Assign list) {
    for (MakeText word : list.value().words()) {
      if (word.text().endsWith("/")
          && word.variables().anyMatch(name -> name.startsWith("TARGET_"))) {
        PathPattern folders =
            new PathPattern(
                TreePaths.join(
                    TreePaths.folderOf(list.span().path()),
                    Unknowns.asGlob(word.outline(Map.of()))));
        note(
            byUnusedFolder.entrySet().stream()
                .filter(folder -> folders.matchesNameByName(folder.getKey()))
                .flatMap(folder -> folder.getValue().stream()),
            new Problem(
                list.span().location(),
                "cannot tell what " + word.text() + " is: it depends on the product"));
      }
    }
  }

  private void note(Stream<String> meant, Problem problem) {
    meant.forEach(suspect -> found.putIfAbsent(suspect, problem));
  }

  /** The words that hold a slash, with a star for each unknown piece. */
  private static Stream<String> pathsIn(String text) {
    return PathPattern.wordsIn(text)
        .map(Unknowns::asGlob)
        .filter(word -> word.contains("/") && !word.startsWith("-") && !word.startsWith("/"));
  }

  /** A pattern without a folder is what formatters and indexers are given. */
  private static boolean isPatternOfSources(String word) {
    return FileKind.isSource(word)
        && word.contains("*")
        && TreePaths.folderOf(word).chars().anyMatch(Character::isLetterOrDigit);
  }
}
