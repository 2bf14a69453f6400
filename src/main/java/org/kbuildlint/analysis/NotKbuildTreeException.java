package org.kbuildlint.analysis;

import java.util.List;
import org.kbuildlint.kbuild.dialect.Dialects;
import org.kbuildlint.kbuild.dialect.NestedTrees;
import org.kbuildlint.source.SourceTree;

/** The tree is not built with Kbuild, so there is nothing to analyse. */
public final class NotKbuildTreeException extends UsageException {
  private static final long serialVersionUID = 1L;

  NotKbuildTreeException(SourceTree tree) {
    super("not a Kbuild tree: " + reasonGiven(tree));
  }

  private static String reasonGiven(SourceTree tree) {
    List<String> nested = NestedTrees.in(tree);
    if (!nested.isEmpty()) {
      return "it holds one in "
          + String.join(", ", nested)
          + "; name that folder in sonar.kbuild.root";
    }
    return Dialects.misnamedMakefiles(tree).stream()
        .findFirst()
        .map(Warnings::misnamed)
        .orElse(
            "it has no Kconfig with a Kbuild Makefile, and no Makefile that lists kernel objects");
  }
}
