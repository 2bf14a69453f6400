package org.kbuildlint.rules.checks;

import java.util.List;
import java.util.Optional;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.files.MissingUnit;
import org.kbuildlint.rules.Check;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/** An object, blob or folder that can be built, and is not there. */
final class MissingSource implements Check {
  static final String KEY = MISSING_SOURCE;

  @Override
  public List<Finding> findings(Analysis analysis) {
    return analysis.missingUnits().stream()
        .map(
            unit ->
                new Finding(
                    KEY,
                    unit.location(),
                    unit.name(),
                    message(unit, analysis.tree()),
                    List.of(),
                    List.of()))
        .toList();
  }

  private static String message(MissingUnit unit, SourceTree tree) {
    if (FileKind.isDeviceTree(unit.path())) {
      return unit.name()
          + " is listed, but Kbuild needs the name of the blob; did you mean "
          + TreePaths.withoutSuffix(unit.name())
          + (unit.name().endsWith(".dtso") ? ".dtbo?" : ".dtb?");
    }
    String start =
        unit.name()
            + " can be "
            + (unit.path().endsWith("/") ? "entered" : "built")
            + unit.example().inBrackets()
            + ", but ";
    if (unit.lookalike().isPresent()) {
      return start + "only " + unit.lookalike().get() + " exists, which differs in letter case";
    }
    Optional<String> sought =
        Optional.of("make looks for it at " + unit.path() + ", which")
            .filter(text -> isElsewhere(unit));
    if (unit.path().endsWith("/")) {
      return start
          + sought.orElse("the folder")
          + (tree.isFolder(unit.path()) ? " has no Makefile" : " does not exist");
    }
    String source =
        TreePaths.withoutSuffix(unit.path()) + (FileKind.isBlob(unit.path()) ? ".dts" : ".c");
    boolean isLink = tree.entries(TreePaths.folderOf(source)).containsKey(TreePaths.nameOf(source));
    return start
        + (isLink
            ? source + " is a link that leads to no file"
            : sought.orElse("it") + " has no source, no parts and no rule");
  }

  /** The names in an included file start at the folder that includes it, not at its own. */
  private static boolean isElsewhere(MissingUnit unit) {
    String path = TreePaths.normalize(unit.path());
    return !path.equals(TreePaths.join(TreePaths.folderOf(unit.location().path()), unit.name()))
        && !(path.contains("/") && path.equals(TreePaths.normalize(unit.name())));
  }
}
