package org.kbuildlint.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.kbuildlint.make.value.Word;
import org.kbuildlint.rules.RuleCatalog;
import org.kbuildlint.rules.RuleInfo;
import org.kbuildlint.source.MemoryTree;

/**
 * A small tree and what must be said of it, in one text. The head holds {@code #} comments, the
 * expectations that {@link CaseRun} lists, and a line {@code link PATH TARGET} for each symbolic
 * link. The files follow, as {@link MemoryTree#of} reads them.
 */
record Case(List<Line> head, MemoryTree tree) {
  static final String ANY = "*";

  private static final Pattern ROOT = Pattern.compile("(?m)^sonar\\.kbuild\\.root=(.+)");
  private static final List<String> RULES =
      RuleCatalog.load().all().stream().map(RuleInfo::key).toList();

  /** One line of the head. */
  record Line(String kind, List<String> words) {}

  /**
   * Refuses a case that would pass whatever the analysis does: one that expects no finding, or has
   * a line that is about nothing.
   */
  static Case parse(String text) {
    String[] headAndFiles = ("\n" + text).split("\n(?=--- )", 2);
    List<Line> head =
        headAndFiles[0]
            .lines()
            .filter(line -> !line.isBlank() && !line.startsWith("#"))
            .map(Word::split)
            .map(words -> new Line(words.get(0), words.subList(1, words.size())))
            .toList();
    Case parsed = new Case(head, MemoryTree.of(headAndFiles.length > 1 ? headAndFiles[1] : ""));
    head.forEach(parsed::validate);
    require(
        parsed.all("finding").findAny().isPresent(),
        "no finding is expected: plant a fault, and claim that it is found");
    return parsed;
  }

  /** The words of each line of a kind. */
  Stream<List<String>> all(String kind) {
    return head.stream().filter(line -> line.kind().equals(kind)).map(Line::words);
  }

  private void validate(Line line) {
    List<String> words = line.words();
    boolean isWellFormed =
        switch (line.kind()) {
          case "complete" -> words.isEmpty();
          case "or-refuse" -> words.size() == 1;
          case "class", "no-finding", "link" -> words.size() == 2;
          case "finding" -> words.size() == 2 || words.size() == 3;
          default -> false;
        };
    require(isWellFormed, "unknown expectation: " + line.kind() + " " + String.join(" ", words));
    if (line.kind().equals("class")) {
      requirePath(words.get(0));
    } else if (line.kind().endsWith("finding")) {
      String rule = words.get(0);
      require(RULES.contains(rule) || rule.equals(ANY), "unknown rule: " + rule);
      if (line.kind().equals("finding") || !words.get(1).equals(ANY)) {
        requirePath(words.get(1));
      }
    }
  }

  /** A case's paths start at the root that its settings name, as those of the output do. */
  private void requirePath(String fromRoot) {
    Matcher root = ROOT.matcher(tree.contents().getOrDefault("sonar-project.properties", ""));
    String path = root.find() ? root.group(1) + "/" + fromRoot : fromRoot;
    require(
        tree.contents().containsKey(path) || all("link").anyMatch(link -> link.get(0).equals(path)),
        "not in the tree: " + path);
  }

  private static void require(boolean holds, String complaint) {
    if (!holds) {
      throw new IllegalArgumentException(complaint);
    }
  }

  /** A case may put files beside the root, so give that a parent of its own. */
  void writeTo(Path root) throws IOException {
    tree.writeTo(Files.createDirectories(root));
    for (List<String> link : all("link").toList()) {
      Path path = root.resolve(link.get(0));
      Files.createDirectories(path.getParent());
      Files.createSymbolicLink(path, Path.of(link.get(1)));
    }
  }
}
