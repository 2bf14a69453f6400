package org.kbuildlint.rules.checks;

import java.util.List;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.blocks.Blocks;
import org.kbuildlint.rules.Check;
import org.kbuildlint.rules.Finding;

/** A conditional block that no configuration which builds its file compiles. */
final class DeadBlock implements Check {
  static final String KEY = "dead-block";

  @Override
  public boolean readsDirectives() {
    return true;
  }

  @Override
  public List<Finding> findings(Analysis analysis) {
    return Blocks.of(analysis).dead().stream()
        .map(
            block -> {
              String message = "this block is never compiled: " + block.why();
              return new Finding(
                  KEY,
                  block.location(),
                  block.macro(),
                  message,
                  block.notes(),
                  List.of(),
                  block.root().orElse(block.location().path() + ": " + block.why()));
            })
        .toList();
  }
}
