package org.kbuildlint.analysis.change;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.kbuildlint.source.DeepStack;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TextSignature;
import org.kbuildlint.source.TreePaths;

/** Pairs the sources that have gone from a tree with those that have come, by their content. */
public final class Moves {
  public static final Moves NONE = new Moves(Map.of());

  /**
   * The share of their lines that two files must have in common. A licence and includes give less.
   */
  private static final double SIMILARITY = 0.5;

  private static final double SIMILARITY_OF_NAMESAKES = 0.25;

  /** Shorter files of different names are alike by chance. */
  private static final int MIN_LINES = 8;

  /** A line that more new files than this have does not tell where a file has gone. */
  private static final int MAX_SHARERS = 20;

  private record Pair(String from, String to, double similarity) {
    boolean keepsName() {
      return TreePaths.nameOf(from).equals(TreePaths.nameOf(to));
    }

    int sharedEnding() {
      return StringUtils.indexOfDifference(StringUtils.reverse(from), StringUtils.reverse(to));
    }
  }

  private final Map<String, String> targets;
  private final Map<String, String> origins = new HashMap<>();

  private Moves(Map<String, String> targets) {
    this.targets = targets;
    targets.forEach((from, to) -> origins.put(to, from));
  }

  public static Moves between(SourceTree before, SourceTree after) {
    List<String> gone = onlyIn(before, after);
    List<String> come = gone.isEmpty() ? List.of() : onlyIn(after, before);
    return come.isEmpty() ? NONE : of(signaturesOf(before, gone), signaturesOf(after, come));
  }

  private static List<String> onlyIn(SourceTree tree, SourceTree other) {
    return tree.files().stream()
        .filter(path -> FileKind.isSource(path) && !other.isFile(path))
        .toList();
  }

  private static Map<String, TextSignature> signaturesOf(SourceTree tree, List<String> paths) {
    List<TextSignature> signatures = DeepStack.map(paths, path -> TextSignature.of(tree, path));
    return IntStream.range(0, paths.size())
        .boxed()
        .collect(Collectors.toMap(paths::get, signatures::get));
  }

  /** The most alike are paired first, and each file once. */
  public static Moves of(Map<String, TextSignature> gone, Map<String, TextSignature> come) {
    return of(gone, come, SIMILARITY_OF_NAMESAKES);
  }

  /** The same, but files of one name must be as alike as any others. */
  public static Moves byContentAlone(
      Map<String, TextSignature> gone, Map<String, TextSignature> come) {
    return of(gone, come, SIMILARITY);
  }

  private static Moves of(
      Map<String, TextSignature> gone, Map<String, TextSignature> come, double ofNamesakes) {
    Map<Object, List<String>> sharers = new HashMap<>();
    come.forEach(
        (path, signature) ->
            traitsOf(path, signature)
                .forEach(
                    trait ->
                        sharers.computeIfAbsent(trait, absent -> new ArrayList<>()).add(path)));
    List<Pair> pairs = new ArrayList<>();
    gone.forEach(
        (from, signature) ->
            traitsOf(from, signature)
                .map(trait -> sharers.getOrDefault(trait, List.of()))
                .filter(paths -> paths.size() <= MAX_SHARERS)
                .flatMap(List::stream)
                .distinct()
                .map(
                    to ->
                        new Pair(
                            from,
                            to,
                            similarityOf(signature, Objects.requireNonNull(come.get(to)))))
                .filter(
                    pair ->
                        pair.keepsName()
                            ? pair.similarity >= ofNamesakes
                            : pair.similarity >= SIMILARITY
                                && signature.hashes().size()
                                    >= (pair.similarity == 1 ? 1 : MIN_LINES))
                .forEach(pairs::add));
    pairs.sort(
        Comparator.comparingDouble((Pair pair) -> -pair.similarity)
            .thenComparing(pair -> -pair.sharedEnding())
            .thenComparing(Pair::from)
            .thenComparing(Pair::to));
    Map<String, String> targets = new HashMap<>();
    Set<String> taken = new HashSet<>();
    for (Pair pair : pairs) {
      if (!targets.containsKey(pair.from) && taken.add(pair.to)) {
        targets.put(pair.from, pair.to);
      }
    }
    return new Moves(targets);
  }

  private static double similarityOf(TextSignature one, TextSignature other) {
    return one.equals(other) ? 1 : one.similarity(other);
  }

  /**
   * What a file may share with its successor: a line, its name, or its name and all of its sample.
   */
  private static Stream<Object> traitsOf(String path, TextSignature signature) {
    String name = TreePaths.nameOf(path);
    return Stream.concat(signature.hashes().stream(), Stream.of(name, List.of(name, signature)));
  }

  /** Where a source of the earlier tree is now; its own path unless it has moved. */
  public String targetOf(String path) {
    return targets.getOrDefault(path, path);
  }

  /** Where a source of the later tree was; its own path unless it has moved. */
  public String originOf(String path) {
    return origins.getOrDefault(path, path);
  }
}
