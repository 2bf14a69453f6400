package org.kbuildlint.analysis.boards;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.BoardList;
import org.kbuildlint.analysis.SubtreeView;
import org.kbuildlint.analysis.UsageException;
import org.kbuildlint.source.Globs;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/** Turns what a user has written for the boards into lists of files, each with its name. */
final class BoardSpecs {
  private static final int MAX_BOARDS = 10_000;

  /** How many folders {@code **} may stand for. */
  private static final int MAX_DEPTH = 6;

  private final SourceTree tree;
  private final Optional<SourceTree> other;
  private final SubtreeView subtree;
  private final Set<String> outsideFiles;

  /** A path is looked up in the analysed tree, and in the other one if there is one. */
  BoardSpecs(Analysis analysis, BoardList list, Optional<SourceTree> other) {
    this.other = other;
    this.tree = analysis.whole().tree();
    this.subtree = analysis.subtree();
    this.outsideFiles = list.outsideFiles().keySet();
  }

  /** The files of each board that it names. Throws {@link UsageException} if one is lacking. */
  List<List<String>> expand(String spec) {
    List<List<String>> boards = List.of(List.of());
    for (String part :
        matchesOf(spec).isEmpty()
            ? spec.replace("++", "+").split("\\+", -1)
            : new String[] {spec}) {
      List<String> matches = matchesOf(part.strip());
      if (matches.isEmpty()) {
        throw new UsageException("board " + spec + ": " + complaintAbout(part.strip()));
      }
      if ((long) boards.size() * matches.size() > MAX_BOARDS) {
        throw new UsageException(
            "board " + spec + ": it stands for more than " + MAX_BOARDS + " boards");
      }
      boards =
          boards.stream()
              .flatMap(
                  start ->
                      matches.stream()
                          .map(next -> Stream.concat(start.stream(), Stream.of(next)).toList()))
              .toList();
    }
    return boards;
  }

  /** The places, among a board's files, of those that follow {@code ++}. */
  static Set<Integer> confRunsIn(String spec) {
    Set<Integer> places = new HashSet<>();
    int place = 0;
    for (String part : spec.split("\\+", -1)) {
      if (part.isEmpty()) {
        places.add(place);
      } else {
        place++;
      }
    }
    return places;
  }

  /** A path may start at the folder that is reported on, or at the top of its tree. */
  private List<String> matchesOf(String part) {
    if (outsideFiles.contains(part)) {
      return List.of(part);
    }
    return Stream.of(subtree.inTree(part), part)
        .map(TreePaths::normalize)
        .filter(path -> !TreePaths.leavesTree(path))
        .map(
            path ->
                Stream.concat(Stream.of(tree), other.stream())
                    .flatMap(one -> one.isFile(path) ? Stream.of(path) : filesMatching(one, path))
                    .distinct()
                    .sorted()
                    .toList())
        .filter(files -> !files.isEmpty())
        .findFirst()
        .orElse(List.of());
  }

  private static Stream<String> filesMatching(SourceTree tree, String pattern) {
    return IntStream.rangeClosed(0, pattern.contains("**/") ? MAX_DEPTH : 0)
        .mapToObj(depth -> pattern.replaceFirst("\\*\\*/", "*/".repeat(depth)))
        .flatMap(plain -> Globs.expand(tree, plain).stream())
        .filter(tree::isFile);
  }

  private String complaintAbout(String part) {
    if (part.isEmpty()) {
      return "a path is empty; write PATH or PATH+FRAGMENT";
    }
    if (Globs.isPattern(part)) {
      return "no file matches " + part;
    }
    if (tree.isFolder(part)) {
      return part + " is a folder; name a defconfig, or give a glob";
    }
    String name = TreePaths.nameOf(part);
    return part
        + (other.isPresent() ? " is no file of either tree" : " is no file of the tree")
        + ConfigFiles.in(tree).stream()
            .filter(path -> path.endsWith("/" + name) || path.endsWith("/" + name + "_defconfig"))
            .findFirst()
            .map(path -> "; did you mean " + path + "?")
            .orElse("");
  }

  /** The defconfigs' names. Namesakes are told apart by fragments, architecture or path. */
  static List<String> namesOf(List<List<String>> boards) {
    Function<List<String>, String> withFragments =
        files -> files.stream().map(BoardSpecs::stemOf).collect(Collectors.joining("+"));
    List<Function<List<String>, String>> ways =
        List.of(
            files -> stemOf(files.get(0)),
            withFragments,
            files ->
                ConfigFiles.architectureOf(files.get(0)).map(name -> name + "/").orElse("")
                    + withFragments.apply(files),
            files -> String.join("+", files));
    List<String> names = new ArrayList<>(Collections.nCopies(boards.size(), ""));
    for (Function<List<String>, String> way : ways) {
      Map<String, Long> bearers =
          names.stream().collect(Collectors.groupingBy(name -> name, Collectors.counting()));
      for (int i = 0; i < names.size(); i++) {
        if (names.get(i).isEmpty() || bearers.getOrDefault(names.get(i), 0L) > 1) {
          names.set(i, way.apply(boards.get(i)));
        }
      }
    }
    return names;
  }

  static String stemOf(String path) {
    return TreePaths.nameOf(path).replaceFirst("(?<=.)(_defconfig|\\.config)$", "");
  }
}
