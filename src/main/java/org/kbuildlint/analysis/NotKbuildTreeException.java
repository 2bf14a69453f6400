package org.kbuildlint.analysis;

import java.util.List;
import org.kbuildlint.kbuild.NestedTrees;
import org.kbuildlint.source.SourceTree;

/** The tree is not built with Kbuild, so there is nothing to analyse. */
public final class NotKbuildTreeException extends UsageException {
  private static final long serialVersionUID = 1L;

  NotKbuildTreeException(SourceTree tree) {
    super("not a Kbuild tree: " + reasonGiven(NestedTrees.in(tree)));
  }

  private static String reasonGiven(List<String> nested) {
    return nested.isEmpty()
        ? "it has no Kconfig with a Kbuild Makefile, and no Makefile that lists kernel objects"
        : "it holds one in "
            + String.join(", ", nested)
            + "; name that folder in sonar.kbuild.root";
  }
}
