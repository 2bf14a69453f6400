package org.kbuildlint.kbuild.folder;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.kbuildlint.kbuild.dialect.Dialects;
import org.kbuildlint.kbuild.dialect.PathPattern;
import org.kbuildlint.kbuild.graph.BuildGraph;
import org.kbuildlint.kbuild.project.BuildContext;
import org.kbuildlint.kbuild.project.Project;
import org.kbuildlint.kbuild.project.StartVariables;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.make.Environment;
import org.kbuildlint.source.MemoryTree;

/** One folder's Makefile gives one summary, with no parent, no descent and no graph. */
class RunTest {
  private static Run.Evaluated runOf(String files, Map<String, String> inherited) {
    Project project =
        new Project(
            Dialects.of(MemoryTree.of(files)).orElseThrow(),
            Optional.empty(),
            Map.of(),
            Optional.empty());
    Environment environment =
        project
            .environment()
            .with(StartVariables.values(inherited), Environment.Origin.ENVIRONMENT);
    Request.Caller caller =
        new Request.Caller(
            new BuildGraph.Folder("", Optional.empty()),
            variable -> false,
            variable -> Stream.empty());
    return Run.evaluate(
        new BuildContext(project),
        new Request(
            "drv",
            new Call.InFolder("drv", Map.of()),
            environment,
            Condition.TRUE,
            Optional.of(caller)));
  }

  @Test
  void listsSourcesFoldersAndAbsences() {
    Summary summary =
        runOf(
                """
        --- drv/Kbuild
        obj-m += radio.o gone.o net/ lost/
        radio-y := core.o
        hostprogs := gen
        --- drv/core.c drv/gen.c drv/left.c drv/net/a.c
        --- drv/net/Makefile
        obj-m += a.o
        """,
                Map.of())
            .summary();

    assertThat(summary.sources())
        .extracting(use -> use.source() + " " + use.role())
        .containsExactly("drv/core.c UNIT", "drv/gen.c HOST_PROGRAM");
    assertThat(summary.calls())
        .extracting(call -> call.callee().path() + " " + call.purpose())
        .containsExactly("drv/net MODULAR");
    assertThat(summary.absences())
        .extracting(BuildGraph.Absence::lacking)
        .containsExactly("drv/gone.o", "drv/lost/");
    assertThat(summary.made()).containsExactly("drv/radio.o");
    assertThat(summary.doubts()).isEmpty();
  }

  @Test
  void followsTheVariablesThatItInherits() {
    String files = "--- drv/Kbuild\nobj-m += start_$(WIDTH).o\n--- drv/start_32.c drv/start_64.c\n";

    assertThat(runOf(files, Map.of("WIDTH", "32")).summary().sources())
        .extracting(Summary.SourceStep::source)
        .containsExactly("drv/start_32.c");
    assertThat(runOf(files, Map.of("WIDTH", "64")).summary().sources())
        .extracting(Summary.SourceStep::source)
        .containsExactly("drv/start_64.c");
  }

  @Test
  void aFurtherGoalGivesOnlyWhatItAdds() {
    Run run = runOf("--- drv/Kbuild\nobj-m += a.o\n--- drv/a.c drv/b.c\n", Map.of()).run();

    assertThat(run.follow("drv/b.s").summary().sources())
        .extracting(Summary.SourceStep::source)
        .containsExactly("drv/b.c");
  }

  @Test
  void whatItCannotEvaluateIsADoubt() {
    Run.Evaluated run =
        runOf("--- drv/Kbuild\nobj-m += $(shell cat list).o\nendif\n--- drv/a.c\n", Map.of());

    assertThat(run.summary().doubts())
        .extracting(BuildGraph.Doubt::files)
        .containsExactly(PathPattern.below("drv"));
    assertThat(run.run().finish().stops())
        .extracting(error -> error.problem().location().toString())
        .containsExactly("drv/Kbuild:2");
  }
}
