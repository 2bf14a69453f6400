package org.kbuildlint.kbuild.folder;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.kbuildlint.kbuild.dialect.MakePaths;
import org.kbuildlint.kbuild.graph.BuildGraph;
import org.kbuildlint.kbuild.graph.BuildGraph.Doubt;
import org.kbuildlint.kbuild.graph.Node;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.make.Gap;
import org.kbuildlint.make.Make;
import org.kbuildlint.make.value.Word;
import org.kbuildlint.source.Lazy;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Presence;
import org.kbuildlint.source.Problem;
import org.kbuildlint.source.TreePaths;

/** Turns what one run of make could not evaluate, or could not see, into doubt. */
final class Gaps {
  /** A file that is no Makefile at all would otherwise be reported line by line. */
  private static final int MAX_GAPS = 20;

  /** What the build writes for itself: dependencies, commands and probes. */
  private static final Pattern BOOKKEEPING = Pattern.compile(".*\\.(d|dep|cmd)|(.*/)?\\.tmp_[^/]*");

  private final Run run;
  private final Supplier<List<String>> namedElsewhere = Lazy.of(this::filesNamedElsewhere);

  Gaps(Run run) {
    this.run = run;
  }

  /** What stops make, or is made by a step before it, may list anything. */
  void noteAbsent(Make.AbsentInclude include) {
    Word file = include.file();
    String name = MakePaths.pathOf(file.text());

    boolean isGenerated =
        run.rules.explicitFor(name).stream().anyMatch(use -> !use.hasRecipe().isFalse())
            || run.workspace.exists(name + ".in");
    boolean isFolders = run.isFolder();
    String folder = isFolders ? run.folder.path() : TreePaths.folderOf(name);
    if (file.trail() != null
        && !BOOKKEEPING.matcher(name).matches()
        && (isGenerated && isFolders
            || !include.optional()
                && !isFoundElsewhere(name)
                && !run.isHelper()
                && (isFolders || !folder.isEmpty()))) {
      String reason =
          isGenerated
              ? "the build generates " + name + ", which may list more"
              : "cannot include " + name + ": there is no such file in the tree";
      // A file that only another value of a switch asks for belongs to code that is not shipped.
      doubt(
          run.folder.read(),
          isGenerated ? file.condition() : run.build.unedited.apply(file.condition()),
          new Problem(file.trail().site().span().location(), reason),
          Set.of(folder),
          false);
    }
  }

  /**
   * A setting can lead the name astray. The file that was meant is then read in other
   * configurations.
   */
  private boolean isFoundElsewhere(String name) {
    return name.contains("/")
        && run.make.scripts().stream().anyMatch(script -> script.path().endsWith("/" + name));
  }

  /** Whether a listed object or folder lies where we cannot look, which is then reported. */
  boolean isOpaque(Node from, Word word, String path) {
    String stem = path.replaceFirst("\\.o[sS]?$", "");
    Stream<String> candidates =
        stem.equals(path)
            ? Stream.of(path + "/Makefile", path + "/Kbuild")
            : Stream.of(stem + ".c", stem + ".S");
    Optional<String> reason =
        candidates
            .map(run.workspace.tree::presenceOf)
            .flatMap(
                presence ->
                    presence instanceof Presence.Opaque opaque
                        ? Stream.of(opaque.reason())
                        : Stream.empty())
            .findFirst();
    if (reason.isPresent() && word.trail() != null && !run.isHelper() && !path.startsWith("/<")) {
      Problem problem =
          new Problem(
              word.trail().statementOf(word.text()).location(),
              "cannot look at " + path + ": " + reason.get());
      run.found
          .doubts()
          .add(
              new Doubt(
                  from, word.condition(), problem, stem.equals(path) ? path + "/*" : path, true));
    }
    return reason.isPresent();
  }

  /** Leaves all that the run could list in doubt, wherever the build comes to a node. */
  void noteLimit(Node from, String reason) {
    String makefile =
        run.isFolder() ? run.workspace.makefileOf(run.path()).orElse(run.path()) : run.path();
    doubt(
        from,
        Condition.TRUE,
        new Problem(Location.ofFile(makefile), reason),
        Set.of(run.folder.path()),
        true);
  }

  /**
   * What could not be evaluated leaves the folder in doubt, and that of the file where it stands.
   */
  void noteGapsOfMake() {
    List<Gap> gaps = new ArrayList<>(run.isHelper() ? List.of() : run.make.gaps());
    if (gaps.size() > MAX_GAPS) {
      Gap rest =
          new Gap(
              gaps.get(MAX_GAPS).span(),
              Condition.TRUE,
              "more lines cannot be evaluated, from here on",
              false);
      gaps.subList(MAX_GAPS, gaps.size()).clear();
      gaps.add(rest);
    }
    for (Gap gap : gaps) {
      Problem problem = new Problem(gap.span().location(), gap.reason());
      String place = TreePaths.folderOf(gap.span().path());
      boolean isTopsOwn = run.folder.path().isEmpty() && !place.startsWith("scripts");
      doubt(
          run.folder.read(),
          gap.condition(),
          problem,
          isTopsOwn ? List.of(place) : List.of(run.folder.path(), place),
          true);
      if (gap.stopsMake()) {
        run.found
            .syntaxErrors()
            .add(new BuildGraph.SyntaxError(run.folder, gap.condition(), problem));
      }
    }
  }

  private void doubt(
      Node from,
      Condition condition,
      Problem problem,
      Collection<String> folders,
      boolean isFault) {
    Stream.concat(
            folders.stream().map(folder -> TreePaths.join(folder, "*")),
            namedElsewhere.get().stream())
        .distinct()
        .forEach(
            files -> run.found.doubts().add(new Doubt(from, condition, problem, files, isFault)));
  }

  private List<String> filesNamedElsewhere() {
    return !run.isFolder()
        ? List.of()
        : NamedFiles.in(
            run.make.scripts().stream()
                .filter(script -> !run.build.conventions.prelude.contains(script.path()))
                .toList(),
            run.folder.path(),
            run.workspace.tree);
  }
}
