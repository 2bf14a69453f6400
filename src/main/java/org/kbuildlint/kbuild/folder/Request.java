package org.kbuildlint.kbuild.folder;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.kbuildlint.kbuild.dialect.Dialect;
import org.kbuildlint.kbuild.graph.BuildGraph;
import org.kbuildlint.kbuild.project.Project;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.make.Environment;
import org.kbuildlint.make.syntax.Statement;
import org.kbuildlint.make.value.Value;
import org.kbuildlint.make.value.Word;

/**
 * All that a run of make gets from the rest of the build.
 *
 * @param inherited what its caller exports
 * @param variants those that it is evaluated for
 * @param name tells it from every other run of the build
 */
public record Request(
    String name,
    Call.Callee callee,
    Environment inherited,
    Condition variants,
    Optional<Caller> caller) {
  /** The run above, with what {@link Run#sets} and {@link Run#assignmentsTo} give for it. */
  record Caller(
      BuildGraph.Folder folder,
      Predicate<String> sets,
      Function<String, Stream<Statement.Assign>> assignmentsTo) {}

  /** The run with which the build starts. */
  public static Request ofTop(Project project) {
    return new Request(
        "top",
        new Call.OfMakefile("Makefile", "", Map.of()),
        project.environment(),
        project.only.isEmpty() ? Condition.TRUE : project.where(variant -> true),
        Optional.empty());
  }

  /** The values on the callee's command line are in the project's pieces and conditions. */
  Environment environment(Project project) {
    Dialect dialect = project.dialect();
    Map<String, Value> passed = new HashMap<>();
    callee.variables().forEach((name, values) -> passed.put(name, lastOf(values)));
    // What reaches a module was given to the kernel's make, and comes down from there.
    boolean isModules =
        !dialect.isClosed() && caller.filter(above -> above.folder.isTop()).isPresent();
    return inherited
        .with(passed, isModules ? Environment.Origin.ENVIRONMENT : Environment.Origin.COMMAND_LINE)
        .with(
            callee instanceof Call.OfMakefile makefile ? dialect.stage(makefile.stage()) : Map.of(),
            Environment.Origin.FILE)
        .ownedBy(project.unknowns);
  }

  private static Value lastOf(List<Word> values) {
    Value last = Value.EMPTY;
    for (Word word : values) {
      last = Value.choice(word.condition(), Value.of(word.text()), last);
    }
    return last;
  }
}
