package org.kbuildlint.analysis.blocks;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.SubtreeView;
import org.kbuildlint.analysis.UsageException;
import org.kbuildlint.analysis.blocks.Blocks.Reading;
import org.kbuildlint.analysis.conditions.Chains;
import org.kbuildlint.analysis.conditions.Explanation;
import org.kbuildlint.analysis.conditions.Explanation.Reason;
import org.kbuildlint.analysis.conditions.Feasibility;
import org.kbuildlint.analysis.conditions.Notation;
import org.kbuildlint.analysis.explain.Explainer;
import org.kbuildlint.kbuild.project.Variant;
import org.kbuildlint.kconfig.model.DotConfig;
import org.kbuildlint.kconfig.solve.Possibility;
import org.kbuildlint.preprocessor.MacroQuery;
import org.kbuildlint.preprocessor.Outline;
import org.kbuildlint.preprocessor.Outline.Turn;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Note;
import org.kbuildlint.source.Problem;
import org.kbuildlint.source.SourceTree;

/** Says when a line of a C file is compiled, or why it never is. */
public final class LineExplainer {
  private final Analysis analysis;
  private final SubtreeView subtree;
  private final Optional<String> architecture;
  private final List<Variant> variants;
  private final Feasibility feasibility;
  private final String where;
  private final LineConditions lines;

  public LineExplainer(Analysis analysis, Optional<String> architecture) {
    this.analysis = analysis.whole();
    this.subtree = analysis.subtree();
    this.architecture = architecture;
    variants = analysis.variantsOf(architecture);
    lines = new LineConditions(analysis);
    feasibility = analysis.feasibility().limitedTo(variants);
    where =
        architecture
            .filter(name -> !variants.get(0).name().isEmpty())
            .map(" on "::concat)
            .orElse("");
  }

  /**
   * The line as the whole tree has it. Throws {@link UsageException} if there is no such line of
   * code.
   */
  public static Location checked(SourceTree tree, SubtreeView subtree, Location line) {
    String path =
        tree.resolve(subtree.inTree(line.path()))
            .filter(real -> FileKind.isCode(real) && tree.isFile(real))
            .orElseThrow(
                () -> new UsageException(line.path() + " is no .c, .h or .S file of the tree"));
    try {
      long count = tree.text(path).lines().count();
      if (line.line() < 1 || line.line() > count) {
        throw new UsageException(line.path() + " has no line " + line.line() + "; it has " + count);
      }
    } catch (IOException e) {
      throw new UsageException(line.path() + " cannot be read: " + e.getMessage());
    }
    return Location.ofLine(path, line.line());
  }

  /** The answer if a unit compiles the line, which an analysis of one architecture can tell. */
  public Optional<Explanation> ifCompiled(Location given) {
    Location line = checked(analysis.tree(), subtree, given);
    return Outline.of(analysis.tree(), line.path()).flaw().isPresent()
        ? Optional.empty()
        : new LineGoals(analysis, variants, DotConfig.EMPTY)
            .of(line)
            .map(goal -> compiled(given, line, goal).withNotes(subtree::shown));
  }

  /** The answer for any other line. It needs an analysis of every architecture. */
  public Explanation otherwise(Location given) {
    return uncompiled(given.toString(), checked(analysis.tree(), subtree, given))
        .withNotes(subtree::shown);
  }

  private Explanation compiled(Location given, Location line, LineGoals.Goal goal) {
    String unit = goal.host().unit();
    List<Variant> able =
        variants.stream()
            .filter(variant -> feasibility.in(variant, goal.condition()) != Possibility.NO)
            .toList();
    List<Note> directives = new ArrayList<>();
    for (Location include : goal.host().includes()) {
      directives.addAll(lines.turnsTo(include));
      directives.add(
          new Note(
              include,
              analysis.tree().textOrEmpty(include.path()).split("\n")[include.line() - 1].strip()));
    }
    directives.addAll(lines.turnsTo(line));
    String through = unit.equals(line.path()) ? "" : ", for example in " + subtree.shown(unit);
    return new Explanation(
        true,
        given + " can be compiled" + where + through + proviso(goal.unknown()),
        Reason.grouped(
            able,
            variant -> {
              String condition =
                  Notation.of(variant.restrict(goal.condition()), analysis.project().conditions());
              Stream<Note> chain =
                  analysis.graph().nodesOf(unit).stream()
                      .filter(node -> feasibility.in(variant, node.reach()) != Possibility.NO)
                      .limit(1)
                      .flatMap(node -> Chains.linesTo(node, variant, feasibility).stream());
              return new Reason(
                  List.of(),
                  condition.equals("y") ? "always" : "if " + condition,
                  Stream.concat(chain, directives.stream()).toList());
            }));
  }

  static String proviso(Set<String> unknown) {
    return unknown.isEmpty()
        ? ""
        : "; it also depends on " + String.join(", ", unknown) + ", which Kconfig does not decide";
  }

  /** For a line for which no unit was found. */
  Explanation uncompiled(String subject, Location line) {
    String path = line.path();
    Outline outline = Outline.of(analysis.tree(), path);
    if (outline.flaw().isPresent()) {
      Problem problem = Blocks.problemIn(path, outline.flaw().get());
      return withNotes(
          true,
          "it is not known whether " + subject + " is compiled",
          List.of(new Note(problem.location(), problem.reason())));
    }
    String never = subject + " is never compiled" + where;
    List<Turn> way = outline.wayTo(line.line());
    for (Turn turn : way) {
      if (Evaluator.LITERAL.mayTake(List.of(turn)).isFalse()) {
        return withNotes(
            false,
            never + ": a literal decides the test",
            List.of(BlockEvidence.noteOn(path, turn)));
      }
    }
    if (FileKind.isSource(path)) {
      Explanation file = new Explainer(analysis, architecture).explain(path);
      if (!file.possible()) {
        return new Explanation(false, never + "; " + file.verdict(), file.reasons());
      }
    }
    return underItsConditionals(subject, line, way);
  }

  private Explanation underItsConditionals(String subject, Location line, List<Turn> way) {
    Blocks blocks = Blocks.of(analysis);
    String never = subject + " is never compiled" + where;
    List<Reading> readings = blocks.readingsOf(line.path(), Macro.UNDEFINED);
    if (feasibility.isImpossibleIn(variants, BlockEvidence.taking(readings, List.of()))) {
      return new Explanation(
          false, never + ": nothing that is built there includes the file", List.of());
    }
    for (int end = 1; end <= way.size(); end++) {
      List<Turn> start = way.subList(0, end);
      if (feasibility.isImpossibleIn(variants, BlockEvidence.taking(readings, start))) {
        Turn last = way.get(end - 1);
        Note directive = BlockEvidence.noteOn(line.path(), last);
        Optional<String> undefined =
            last.test()
                .probes()
                .filter(probe -> new UndefinedMacros(blocks).isFault(line.path(), probe))
                .map(MacroQuery::name)
                .findFirst();
        if (undefined.isPresent()) {
          return withNotes(
              false, never + ": nothing defines " + undefined.get(), List.of(directive));
        }
        Blocks.Dead dead =
            new BlockEvidence(blocks, feasibility).describe(line.path(), readings, start, 1);
        List<Reason> reasons =
            (dead.reasons().isEmpty()
                    ? List.of(new Reason(List.of(), "", List.of()))
                    : dead.reasons())
                .stream()
                    .map(
                        reason ->
                            new Reason(
                                reason.architectures(),
                                "",
                                Stream.concat(Stream.of(directive), reason.notes().stream())
                                    .toList()))
                    .toList();
        return new Explanation(false, never + ": " + dead.why(), reasons);
      }
    }
    return withNotes(
        true,
        subject
            + " may be compiled"
            + where
            + ", but no configuration was found that is known to do so",
        lines.turnsTo(line));
  }

  private static Explanation withNotes(boolean possible, String verdict, List<Note> notes) {
    return new Explanation(
        possible, verdict, notes.isEmpty() ? List.of() : List.of(new Reason(List.of(), "", notes)));
  }
}
