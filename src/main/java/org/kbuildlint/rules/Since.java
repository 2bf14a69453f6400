package org.kbuildlint.rules;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.NotKbuildTreeException;
import org.kbuildlint.source.DeepStack;
import org.kbuildlint.source.DiskTree;
import org.kbuildlint.source.Progress;
import org.kbuildlint.source.RevisionTree;
import org.kbuildlint.source.SourceTree;

/** Compares the findings of a work tree with those of an earlier revision. */
public final class Since implements AutoCloseable {
  private final RevisionTree base;
  private final Supplier<Baseline> baseline;

  /**
   * Starts to analyse the merge base of the revision, on another thread.
   *
   * @throws GitException if there is none
   */
  public Since(
      DiskTree tree,
      String revision,
      Optional<SourceTree> kernel,
      ProjectSettings settings,
      Collection<String> rules) {
    base = RevisionTree.atMergeBase(tree, revision);
    baseline =
        DeepStack.start(
            "baseline",
            () -> {
              List<Finding> findings;
              try {
                findings =
                    Linter.check(
                            Analysis.of(base, kernel, settings.analysis(), Progress.SILENT),
                            rules,
                            settings)
                        .findings();
              } catch (NotKbuildTreeException notYet) {
                findings = List.of();
              }
              Baseline faults = Baseline.of(base, rules, findings);
              base.requireComplete();
              return faults;
            });
  }

  public String commit() {
    return base.commit();
  }

  /** Those of the work tree's findings that the revision lacks. */
  public List<Finding> newAmong(List<Finding> findings) {
    return baseline.get().lacks(base.workTree(), findings);
  }

  @Override
  public void close() {
    base.close();
  }
}
