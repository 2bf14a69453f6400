package org.kbuildlint.kbuild.folder;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.kbuildlint.kbuild.dialect.MakePaths;
import org.kbuildlint.kbuild.dialect.PathPattern;
import org.kbuildlint.kbuild.graph.BuildGraph;
import org.kbuildlint.kbuild.graph.BuildGraph.Doubt;
import org.kbuildlint.kbuild.graph.Node;
import org.kbuildlint.kbuild.project.Project;
import org.kbuildlint.kconfig.model.SymbolAtom;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.logic.Restriction;
import org.kbuildlint.make.Gap;
import org.kbuildlint.make.Make;
import org.kbuildlint.make.syntax.ParsedMakefile;
import org.kbuildlint.make.syntax.Statement;
import org.kbuildlint.make.value.Gate;
import org.kbuildlint.make.value.Span;
import org.kbuildlint.make.value.Trail;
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

  private final Run run;
  private final Supplier<List<PathPattern>> namedElsewhere = Lazy.of(this::filesNamedElsewhere);

  Gaps(Run run) {
    this.run = run;
  }

  /** Notes an included file that is absent. If some step makes it, it may list anything. */
  void noteAbsent(Make.AbsentInclude include) {
    Word file = include.file();
    String name = MakePaths.pathOf(file.text());

    boolean isGenerated =
        run.rules.explicitFor(name).stream().anyMatch(use -> !use.hasRecipe().isFalse())
            || run.rules.implicitFor(name).stream()
                .anyMatch(
                    use ->
                        use.rule() != null
                            && !use.stem().equals(name)
                            && use.prerequisites().stream()
                                .anyMatch(source -> source.text().contains(use.stem())))
            || run.workspace.exists(name + ".in");
    boolean isFolders = run.isFolder();
    String folder = isFolders ? run.folder.path() : TreePaths.folderOf(name);

    String absent = "cannot include " + name + ": there is no such file in the tree";
    if (file.trail() == null || isBookkeeping(name)) {
      return;
    }
    if (!include.optional()
        && !isGenerated
        && !isFoundElsewhere(name)
        && !run.isHelper()
        && Statement.at(file.trail().site().span()).stream()
            .flatMap(Statement::variables)
            .allMatch(variable -> run.sets(variable) || run.make.isGiven(variable))) {
      run.found
          .stops()
          .add(
              new BuildGraph.Stop(
                  run.folder,
                  file.condition(),
                  new Problem(file.trail().site().span().location(), absent),
                  false,
                  Optional.of(name)));
    }
    if ((isGenerated && isFolders
        || !include.optional()
            && !isFoundElsewhere(name)
            && !run.isHelper()
            && (isFolders || !folder.isEmpty()))) {
      String reason =
          isGenerated ? "the build generates " + name + ", which may list more" : absent;
      doubt(
          run.folder.read(),
          isGenerated ? file.condition() : whereMeant(file.condition()),
          new Problem(file.trail().site().span().location(), reason),
          Set.of(folder),
          false);
    }
  }

  /**
   * A file that only another value of a switch asks for belongs to code that is not shipped. So
   * does one behind a name that a module neither declares nor lists anything under.
   */
  private Condition whereMeant(Condition included) {
    Project project = run.build.project;
    Set<String> listGates =
        run.ownMakefiles()
            .flatMap(ParsedMakefile::assignments)
            .flatMap(assign -> assign.name().variables())
            .collect(Collectors.toSet());
    return new Restriction(
            atom ->
                atom instanceof SymbolAtom about
                        && project.isUndeclaredInModule(about.symbol())
                        && !listGates.contains(project.dialect().prefix() + about.symbol())
                    ? Restriction.Fate.FALSE
                    : Restriction.Fate.KEPT)
        .apply(run.switches.asWritten(included));
  }

  /** Whether the build writes the file for itself: dependencies, commands and probes. */
  private static boolean isBookkeeping(String path) {
    return Stream.of(".d", ".dep", ".cmd").anyMatch(path::endsWith)
        || TreePaths.nameOf(path).startsWith(".tmp_");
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
    String stem = Targets.isObject(path) ? TreePaths.withoutSuffix(path) : path;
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
                  from,
                  word.condition(),
                  problem,
                  stem.equals(path) ? PathPattern.below(path) : PathPattern.of(path),
                  true));
    }
    return reason.isPresent();
  }

  /** Notes that some work went past a limit. */
  void noteLimit(Node from, String reason) {
    run.hasReachedLimit = true;
    noteDoubt(from, reason, true);
  }

  /** Leaves all that the run could list in doubt, wherever the build comes to a node. */
  void noteDoubt(Node from, String reason, boolean isFault) {
    String makefile =
        run.isFolder() ? run.workspace.makefileOf(run.path()).orElse(run.path()) : run.path();
    doubt(
        from,
        Condition.TRUE,
        new Problem(Location.ofFile(makefile), reason),
        Set.of(run.folder.path()),
        isFault);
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
            .stops()
            .add(new BuildGraph.Stop(run.folder, gap.condition(), problem, true, Optional.empty()));
      }
    }
    if (!run.isHelper()) {
      run.make.errors().forEach(this::noteError);
    }
  }

  /**
   * An {@code $(error)} behind a test of a variable is a guard, and is meant. One behind none in
   * its own file may still be, if the file is only included behind one.
   */
  private void noteError(Make.ErrorCall error) {
    Span line = error.site().span();
    List<Gate> gates = new Trail(error.site(), null).gates();
    if (gates.stream()
        .noneMatch(gate -> gate.span().path().equals(line.path()) && !gate.variables().isEmpty())) {
      boolean isProved =
          gates.isEmpty() && run.isFolder() && run.workspace.dialect.isFolderMakefile(line.path());
      run.found
          .stops()
          .add(
              new BuildGraph.Stop(
                  run.folder,
                  error.condition(),
                  new Problem(line.location(), "no test guards this $(error)"),
                  isProved,
                  Optional.empty()));
    }
  }

  private void doubt(
      Node from,
      Condition condition,
      Problem problem,
      Collection<String> folders,
      boolean isFault) {
    Stream.concat(folders.stream().map(PathPattern::below), namedElsewhere.get().stream())
        .distinct()
        .forEach(
            files -> run.found.doubts().add(new Doubt(from, condition, problem, files, isFault)));
  }

  private List<PathPattern> filesNamedElsewhere() {
    return !run.isFolder()
        ? List.of()
        : NamedFiles.in(run.ownMakefiles().toList(), run.folder.path(), run.workspace.tree);
  }
}
