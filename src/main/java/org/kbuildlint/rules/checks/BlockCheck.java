package org.kbuildlint.rules.checks;

import java.util.List;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.blocks.Blocks;
import org.kbuildlint.rules.Check;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.source.Problem;

/** What the rules about the conditionals in C files share. */
abstract class BlockCheck implements Check {
  abstract List<Finding> findings(Blocks blocks);

  @Override
  public final boolean readsDirectives() {
    return true;
  }

  @Override
  public final List<Finding> findings(Analysis analysis) {
    return findings(Blocks.of(analysis));
  }

  @Override
  public final List<Problem> problems(Analysis analysis) {
    return Blocks.of(analysis).problems();
  }
}
