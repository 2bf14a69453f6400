package org.kbuildlint.analysis.blocks;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.kbuild.graph.Node;
import org.kbuildlint.kbuild.graph.Role;
import org.kbuildlint.kconfig.model.DotConfig;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.logic.LimitException;
import org.kbuildlint.preprocessor.MacroQuery;
import org.kbuildlint.preprocessor.Outline;
import org.kbuildlint.preprocessor.Outline.Turn;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.Lazy;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Note;

/**
 * Whether the preprocessor comes to a line of a file that it reads, under some configurations. Each
 * question takes a test of whether one of those configurations may meet a condition.
 */
public final class LineConditions {
  private final Analysis analysis;
  private final LineGoals goals;
  private final Map<String, Predicate<String>> overruled = new HashMap<>();

  /** Paths are those of the whole tree. */
  public LineConditions(Analysis analysis) {
    this.analysis = analysis.whole();
    goals = new LineGoals(this.analysis, analysis.project().variants(), DotConfig.EMPTY);
  }

  /** The first directive that is proved to keep the line out. */
  public Optional<Note> obstacleTo(Location line, Predicate<Condition> mayMeet) {
    List<Turn> way = goals.wayTo(line);
    if (way.isEmpty() || mayTake(way, line, macro -> false, mayMeet)) {
      return Optional.empty();
    }
    return IntStream.range(0, way.size())
        .filter(
            last ->
                !mayTake(
                    way.subList(0, last + 1),
                    line,
                    macro -> mayOverruleAnywhere(macro, line.path()),
                    mayMeet))
        .mapToObj(last -> BlockEvidence.noteOn(line.path(), way.get(last)))
        .findFirst();
  }

  private boolean mayTake(
      List<Turn> way, Location line, Predicate<String> isOpen, Predicate<Condition> mayMeet) {
    try {
      return mayMeet.test(goals.mayTake(way, line, isOpen, isOnlyUnit(analysis, line.path())));
    } catch (LimitException tooComplex) {
      return true;
    }
  }

  /** Whether a source is compiled by itself, and read in no other way. */
  public static boolean isOnlyUnit(Analysis analysis, String path) {
    List<Node> nodes = analysis.graph().nodesOf(path);
    return FileKind.isSource(path)
        && !nodes.isEmpty()
        && nodes.stream().noneMatch(node -> node.role() == Role.PREREQUISITE)
        && analysis.includes().edgesTo(path).isEmpty();
  }

  /** A proof has to read the whole tree. Some units are compiled without {@code __KERNEL__}. */
  private boolean mayOverruleAnywhere(String macro, String path) {
    return macro.equals("__KERNEL__")
        || Outline.of(analysis.tree(), path).changes(macro)
        || Blocks.of(analysis).mayOverrule(macro, path);
  }

  /** Whether the configuration alone makes sure that no directive keeps the line out. */
  public boolean isSure(Location line, Predicate<Condition> mayMeet) {
    List<Turn> way = goals.wayTo(line);
    try {
      return !mayMeet.test(goals.surelyTakes(way, line, macro -> false).not())
          && !mayMeet.test(goals.surelyTakes(way, line, overruledIn(line.path())).not());
    } catch (LimitException tooComplex) {
      return false;
    }
  }

  /**
   * When the preprocessor may come to a line, if it reads the file. It takes the macros of symbols
   * at face value, so ask {@link #mayOverrule} before an answer counts as a proof.
   */
  public Condition whenPossible(Location line) {
    return goals.mayTake(goals.wayTo(line), line, this::isUndeclared, false);
  }

  /** The same for when it surely does. */
  public Condition whenSure(Location line) {
    return goals.surelyTakes(goals.wayTo(line), line, this::isUndeclared);
  }

  /** When a question about a symbol's macro surely has this answer, in any unit. */
  public Condition whenGives(MacroQuery test, boolean result) {
    Outcomes outcomes =
        new Evaluator(name -> goals.symbols.meaningOf(name).orElse(Macro.UNKNOWN), "").test(test);
    return (result ? outcomes.mayFail() : outcomes.mayHold()).not();
  }

  /**
   * Whether a symbol's macro may have another value in a source than the configuration gives it.
   */
  public boolean mayOverrule(String symbol, String source) {
    return overruledIn(source).test(analysis.project().dialect().prefix() + symbol);
  }

  /** Whether it has the form of a symbol's macro, and is none. A driver may define it itself. */
  private boolean isUndeclared(String macro) {
    return goals.symbols.isReserved(macro) && goals.symbols.symbolOf(macro).isEmpty();
  }

  /** The directives that lead to a line. */
  public List<Note> turnsTo(Location line) {
    return goals.wayTo(line).stream()
        .filter(turn -> !turn.branch().isElse())
        .map(turn -> BlockEvidence.noteOn(line.path(), turn))
        .toList();
  }

  /**
   * The configuration's macros that may have another value in a file. Where headers are followed,
   * all files have been read; else only those nearby are.
   */
  private Predicate<String> overruledIn(String path) {
    return overruled.computeIfAbsent(
        path,
        absent -> {
          Supplier<LocalMacros> local = Lazy.of(() -> new LocalMacros(analysis, path));
          return analysis.kinds().contains(FileKind.HEADER)
              ? macro -> Blocks.of(analysis).mayOverrule(macro, path)
              : macro -> local.get().mayChange(macro);
        });
  }
}
