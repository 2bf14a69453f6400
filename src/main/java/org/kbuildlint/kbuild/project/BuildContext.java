package org.kbuildlint.kbuild.project;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.kbuildlint.kbuild.dialect.Callers;
import org.kbuildlint.kbuild.project.BuildAtom.Allowance;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.make.syntax.ParsedMakefile;
import org.kbuildlint.make.value.Span;
import org.kbuildlint.source.Lazy;
import org.kbuildlint.source.TreePaths;

/** What every run of make in one build reads, and none changes. */
public final class BuildContext {
  public final Project project;
  public final Conventions conventions;

  /** By folder, what {@link #variablesGivenIn} gives. */
  private final Map<String, Set<String>> given = new ConcurrentHashMap<>();

  public final Condition otherGoal;

  /** A switch, for a folder's lists where the build only ever asks the folder for other goals. */
  public final Condition byHand;

  /** A ghost, for words that are listed where Kbuild never looks. */
  public final Condition never;

  private final Supplier<Set<String>> preludeNames = Lazy.of(this::readPreludeNames);

  public BuildContext(Project project) {
    this.project = project;
    conventions = new Conventions(project);
    String prefix = project.dialect.prefix();
    given.put(
        "",
        project.dialect.callersVariables().stream()
            .filter(name -> !project.variables.containsKey(name))
            .filter(
                name ->
                    !name.startsWith(prefix)
                        || !project.catalog().declares(name.substring(prefix.length())))
            .collect(Collectors.toSet()));
    project.conditions.leading(Switches.ANY);
    otherGoal = project.conditions.of(new BuildAtom.OtherGoal());
    byHand = Allowance.of(project.conditions, Allowance.Kind.ENTERED_BY_HAND, "");
    never = project.conditions.of(new BuildAtom.Ghost(Span.ofFile(""), false, false));
  }

  /**
   * The variables that may be on make's command line in a folder: those from the scripts around the
   * tree, and those from a Makefile at or above the folder that builds it as a module.
   */
  public Set<String> variablesGivenIn(String folder) {
    Set<String> names = given.get(folder);
    if (names == null) {
      names = variablesGivenIn(TreePaths.leavesTree(folder) ? "" : TreePaths.folderOf(folder));
      List<String> own =
          project.dialect.isClosed()
              ? Callers.variablesPassedIn(project.workspace.tree, folder)
              : List.of();
      names =
          own.isEmpty()
              ? names
              : Stream.concat(
                      names.stream(),
                      own.stream().filter(name -> !project.variables.containsKey(name)))
                  .collect(Collectors.toSet());
      given.put(folder, names);
    }
    return names;
  }

  /**
   * Whether a Makefile may read what Kbuild defines before it. Most are plain lists, and shorter
   * than the helpers that Kbuild reads before them.
   */
  public boolean needsPrelude(String makefile) {
    Set<String> names = preludeNames.get();
    return readable(makefile).filter(script -> !script.mayRead(names)).isEmpty();
  }

  private Set<String> readPreludeNames() {
    return conventions.prelude.stream()
        .flatMap(file -> readable(file).stream())
        .flatMap(script -> script.assignedNames().stream())
        .collect(Collectors.toSet());
  }

  private Optional<ParsedMakefile> readable(String makefile) {
    try {
      return project.workspace.script(makefile);
    } catch (IOException reportedWhenRead) {
      return Optional.empty();
    }
  }
}
