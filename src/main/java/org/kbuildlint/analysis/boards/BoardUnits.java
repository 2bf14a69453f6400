package org.kbuildlint.analysis.boards;

import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.Classifier;
import org.kbuildlint.analysis.Unit;
import org.kbuildlint.analysis.Units;
import org.kbuildlint.kbuild.graph.Node;
import org.kbuildlint.kbuild.graph.Role;
import org.kbuildlint.kbuild.project.Variant;
import org.kbuildlint.kconfig.board.Resolution;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.source.DeepStack;

/** What some boards compile. Paths start at the folder that is reported on. */
public final class BoardUnits {
  private final Analysis analysis;
  private final List<Board> boards;

  /** By source: for each board that compiles it, the role that it has there. */
  private final SortedMap<String, Map<Integer, Role>> compiled = new TreeMap<>();

  private BoardUnits(Analysis analysis, List<Board> boards) {
    this.analysis = analysis;
    this.boards = boards;
    analysis.progress().begin("Resolving boards");
    List<Node> nodes = new Units(analysis).compilations();
    List<BitSet> reached = meeting(analysis, boards, nodes.stream().map(Node::reach).toList());
    for (int board = 0; board < boards.size(); board++) {
      for (int i : reached.get(board).stream().toArray()) {
        compiled
            .computeIfAbsent(
                analysis.subtree().shown(Objects.requireNonNull(nodes.get(i).source())),
                absent -> new TreeMap<>())
            .putIfAbsent(board, nodes.get(i).role());
      }
    }
  }

  /** Nothing if the settings name no board. Throws {@link UsageException} for one that is none. */
  public static Optional<BoardUnits> of(Analysis analysis) {
    return Optional.of(Boards.of(analysis))
        .filter(boards -> !boards.isEmpty())
        .map(boards -> of(analysis, boards));
  }

  public static BoardUnits of(Analysis analysis, List<Board> boards) {
    return new BoardUnits(analysis, boards);
  }

  /** For each board, the conditions that a plain {@code make} meets with some toolchain. */
  static List<BitSet> meeting(Analysis analysis, List<Board> boards, List<Condition> conditions) {
    List<Condition> plain = conditions.stream().map(analysis.feasibility()::byDefault).toList();
    Map<Variant, List<Condition>> restricted = new HashMap<>();
    boards.forEach(
        board ->
            restricted.computeIfAbsent(
                board.variant(), variant -> plain.stream().map(variant::restrict).toList()));

    return DeepStack.map(
        boards,
        board -> {
          Resolution resolution = board.resolve().honoured();
          Predicate<Condition> holds =
              resolution.mayHold(analysis.project().outsideSymbolsOn(resolution::valueOf));
          List<Condition> own = restricted.getOrDefault(board.variant(), List.of());
          BitSet met = new BitSet();
          IntStream.range(0, own.size()).filter(i -> holds.test(own.get(i))).forEach(met::set);
          return met;
        });
  }

  public List<Board> boards() {
    return boards;
  }

  /** Each source that at least one board compiles. */
  public List<Unit> units(boolean withConditions) {
    Units units = new Units(analysis);
    return compiled.entrySet().stream()
        .map(
            source ->
                units.byDefault(
                    analysis.subtree().inTree(source.getKey()),
                    Collections.min(source.getValue().values()),
                    source.getValue().keySet().stream()
                        .map(board -> boards.get(board).variant())
                        .distinct()
                        .toList(),
                    withConditions))
        .toList();
  }

  /** The names of the boards that hand a source to the compiler, in their order. */
  public List<String> compiling(String source) {
    return compiled.getOrDefault(source, Map.of()).keySet().stream()
        .map(board -> boards.get(board).name())
        .toList();
  }

  /** By board's name, the sources that it compiles as units or libraries, sorted. */
  public Map<String, List<String>> unitsByBoard() {
    Map<String, List<String>> units = new LinkedHashMap<>();
    for (int i = 0; i < boards.size(); i++) {
      int board = i;
      units.put(
          boards.get(board).name(),
          compiled.entrySet().stream()
              .filter(
                  source ->
                      Classifier.classOf(source.getValue().getOrDefault(board, Role.EXTRA_TARGET))
                          .isUnit())
              .map(Map.Entry::getKey)
              .toList());
    }
    return units;
  }

  static List<String> namesMeeting(List<Board> boards, List<BitSet> met, int condition) {
    return IntStream.range(0, boards.size())
        .filter(board -> met.get(board).get(condition))
        .mapToObj(board -> boards.get(board).name())
        .toList();
  }
}
