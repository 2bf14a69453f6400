package org.kbuildlint.rules.checks;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.Suggestion;
import org.kbuildlint.analysis.files.MissingUnit;
import org.kbuildlint.kbuild.graph.BuildGraph.Composite;
import org.kbuildlint.kbuild.graph.BuildGraph.Folder;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.rules.Check;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/** An object, blob or folder that can be built, and is not there or cannot be made. */
final class MissingSource implements Check {
  static final String KEY = MISSING_SOURCE;

  @Override
  public List<Finding> findings(Analysis analysis) {
    Stream<Finding> absent =
        analysis.missingUnits().stream()
            .map(
                unit ->
                    new Finding(
                        KEY,
                        unit.location(),
                        unit.name(),
                        message(unit, analysis),
                        List.of(),
                        List.of()));
    Stream<Finding> circular =
        analysis.graph().folders().stream()
            .flatMap(
                folder ->
                    folder.composites().stream()
                        .filter(Composite::isCircular)
                        .flatMap(composite -> ownPartOf(composite, folder, analysis)));
    return Stream.concat(absent, circular).toList();
  }

  /** A source that no configuration compiles is an orphan, whose finding says the same. */
  private static Stream<Finding> ownPartOf(Composite composite, Folder folder, Analysis analysis) {
    String object = composite.object().text();
    String stem = TreePaths.join(folder.path(), TreePaths.withoutSuffix(object));
    if (Stream.of(".c", ".S").noneMatch(suffix -> analysis.mayBeUsed(stem + suffix))) {
      return Stream.empty();
    }
    Condition built = folder.whenBuilt(composite.object(), composite.isModule());
    return composite.parts().stream()
        .filter(part -> part.text().equals(object) && part.trail() != null)
        .filter(part -> analysis.isSettled(part.location().path()))
        .flatMap(
            part ->
                analysis.feasibility().example(built.and(part.condition())).stream()
                    .map(
                        example ->
                            new Finding(
                                KEY,
                                part.location(),
                                object,
                                "%s is a part of itself%s: make drops it as circular, and never compiles its source; rename the source or the %s"
                                    .formatted(
                                        object,
                                        example.inBrackets(),
                                        composite.isModule() ? "module" : "composite"),
                                List.of(),
                                List.of())));
  }

  private static String message(MissingUnit unit, Analysis analysis) {
    SourceTree tree = analysis.tree();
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
            : sought.orElse("it")
                + " has no source, no parts and no rule"
                + nearOrphan(source, analysis));
  }

  /** A file that was renamed, or a name that was mistyped, leaves an orphan in the same folder. */
  private static String nearOrphan(String source, Analysis analysis) {
    String folder = TreePaths.folderOf(source);
    FileKind kind = FileKind.of(source);

    String made = kind == FileKind.SOURCE ? ".o" : ".dtb";
    return Suggestion.bySlip(
        TreePaths.withoutSuffix(TreePaths.nameOf(source)) + made,
        analysis.tree().entries(folder).keySet().stream()
            .filter(name -> FileKind.of(name) == kind && !name.endsWith(".dtsi"))
            .filter(name -> analysis.graph().nodesOf(TreePaths.join(folder, name)).isEmpty())
            .filter(name -> analysis.includersOf(TreePaths.join(folder, name)).isEmpty())
            .map(name -> TreePaths.withoutSuffix(name) + made)
            .toList());
  }

  /** The names in an included file start at the folder that includes it, not at its own. */
  private static boolean isElsewhere(MissingUnit unit) {
    String path = TreePaths.normalize(unit.path());
    return !path.equals(TreePaths.join(TreePaths.folderOf(unit.location().path()), unit.name()))
        && !(path.contains("/") && path.equals(TreePaths.normalize(unit.name())));
  }
}
