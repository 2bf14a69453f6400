package org.kbuildlint.kbuild.project;

import java.io.IOException;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.logic.Restriction;
import org.kbuildlint.make.syntax.Script;
import org.kbuildlint.make.value.Span;
import org.kbuildlint.source.Lazy;

/** What every run of make in one build reads, and none changes. */
public final class BuildContext {
  public final Project project;
  public final Conventions conventions;
  public final Set<String> callersVariables;
  public final Condition otherGoal;

  /** A switch, for a folder's lists where the build only ever asks the folder for other goals. */
  public final Condition byHand;

  /** A ghost, for words that are listed where Kbuild never looks. */
  public final Condition never;

  /** Takes every switch as the Makefiles set it. */
  public final Restriction unedited =
      new Restriction(
          atom ->
              atom instanceof BuildAtom.Edited
                      || atom instanceof BuildAtom.Ghost ghost && ghost.isSwitch()
                  ? Restriction.Fate.FALSE
                  : Restriction.Fate.KEPT);

  private final Supplier<Set<String>> preludeNames = Lazy.of(this::readPreludeNames);

  public BuildContext(Project project) {
    this.project = project;
    conventions = new Conventions(project);
    String prefix = project.dialect.prefix();
    callersVariables =
        project.dialect.callersVariables().stream()
            .filter(name -> !project.variables.containsKey(name))
            .filter(
                name ->
                    !name.startsWith(prefix)
                        || !project.catalog().declares(name.substring(prefix.length())))
            .collect(Collectors.toSet());
    otherGoal = project.conditions.of(new BuildAtom.OtherGoal());
    byHand = project.conditions.of(new BuildAtom.Edited("MAKECMDGOALS"));
    never = project.conditions.of(new BuildAtom.Ghost(Span.ofFile(""), false, false));
  }

  /** Most Makefiles are plain lists, and shorter than the helpers that Kbuild reads before them. */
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

  private Optional<Script> readable(String makefile) {
    try {
      return project.workspace.script(makefile);
    } catch (IOException reportedWhenRead) {
      return Optional.empty();
    }
  }
}
