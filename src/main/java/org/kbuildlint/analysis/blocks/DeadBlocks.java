package org.kbuildlint.analysis.blocks;

import java.util.ArrayList;
import java.util.List;
import org.kbuildlint.analysis.blocks.Blocks.Reading;
import org.kbuildlint.analysis.conditions.Feasibility;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.logic.LimitException;
import org.kbuildlint.preprocessor.Branch;
import org.kbuildlint.preprocessor.Expr;
import org.kbuildlint.preprocessor.MacroQuery;
import org.kbuildlint.preprocessor.Outline;
import org.kbuildlint.preprocessor.Outline.Turn;
import org.kbuildlint.source.Job;

/** Finds the outermost blocks that no configuration compiles, but for those that are meant so. */
final class DeadBlocks {
  /** In a longer chain of {@code #elif}, earlier tests are forgotten, which can only miss. */
  private static final int MAX_EARLIER_TESTS = 200;

  private final Blocks blocks;
  private final Feasibility feasibility;
  private final UndefinedMacros undefined;
  private final BlockEvidence evidence;
  private final List<Blocks.Dead> found = new ArrayList<>();

  DeadBlocks(Blocks blocks) {
    this.blocks = blocks;
    feasibility = blocks.analysis.feasibility();
    undefined = new UndefinedMacros(blocks);
    evidence = new BlockEvidence(blocks, feasibility);
  }

  List<Blocks.Dead> find() {
    blocks.outlines.forEach(this::check);
    return found;
  }

  private void check(String path, Outline outline) {
    Job.stopIfCancelled();
    boolean asksConfiguration =
        outline.branches().stream()
            .flatMap(branch -> branch.test().probes())
            .flatMap(blocks::macrosOf)
            .anyMatch(macro -> blocks.symbols.symbolOf(macro).isPresent());
    if (asksConfiguration && blocks.presences.isChecked(path)) {
      try {
        List<Reading> readings = blocks.readingsOf(path, Macro.UNKNOWN);
        if (!isImpossible(readings)) {
          walk(new File(path, outline, readings), outline.conditionals(), readings);
        }
      } catch (LimitException e) {
        blocks.limits.add(Blocks.problemIn(path, new Outline.Flaw(0, e.getMessage())));
      }
    }
  }

  private record File(String path, Outline outline, List<Reading> readings) {}

  private void walk(File file, List<List<Branch>> conditionals, List<Reading> around) {
    for (List<Branch> branches : conditionals) {
      List<Reading> rest = around;
      for (int i = 0; i < branches.size(); i++) {
        Branch branch = branches.get(i);
        Outcomes literally = Evaluator.LITERAL.test(branch.test());
        boolean hasUse =
            branch.content() == Branch.Content.CODE
                || branch.content() == Branch.Content.DEFINITIONS;
        if (hasUse && !literally.mayHold().isFalse()) {
          List<Reading> inside = narrowed(rest, branch.test());
          if (!isImpossible(inside)) {
            walk(file, branch.nested(), inside);
          } else if (!isExcused(file.path, branches.subList(0, i + 1))) {
            found.add(
                evidence.describe(
                    file.path, file.readings, file.outline.wayTo(branch.line()), i + 1));
          }
        }
        if (literally.mayFail().isFalse()) {
          break;
        }
        rest = narrowed((i + 1) % MAX_EARLIER_TESTS == 0 ? around : rest, Expr.not(branch.test()));
      }
    }
  }

  private static List<Reading> narrowed(List<Reading> readings, Expr test) {
    return readings.stream()
        .map(
            reading ->
                new Reading(
                    reading.when().and(reading.evaluator().test(test).mayHold()),
                    reading.evaluator()))
        .toList();
  }

  private boolean isImpossible(List<Reading> readings) {
    return feasibility.isImpossible(
        readings.stream().map(Reading::when).reduce(Condition.FALSE, Condition::or));
  }

  /** Whether the last of these branches has the other rule's finding, or gives a fallback value. */
  private boolean isExcused(String path, List<Branch> branches) {
    Branch last = branches.get(branches.size() - 1);
    List<MacroQuery> probes = branches.stream().flatMap(branch -> branch.test().probes()).toList();
    boolean boundsNumber =
        last.content() == Branch.Content.DEFINITIONS
            && probes.stream().allMatch(probe -> blocks.symbols.isText(probe.name()));
    if (boundsNumber || probes.stream().anyMatch(probe -> undefined.isFault(path, probe))) {
      return true;
    }
    Evaluator valueless =
        new Evaluator(name -> blocks.symbols.isText(name) ? Macro.UNDEFINED : Macro.UNKNOWN, "");
    return probes.stream().anyMatch(probe -> probe.kind() == MacroQuery.Kind.DEFINED)
        && branches.stream()
            .map(branch -> new Turn(branch, branch == last))
            .allMatch(turn -> valueless.test(turn.test()).mayFail().isFalse());
  }
}
