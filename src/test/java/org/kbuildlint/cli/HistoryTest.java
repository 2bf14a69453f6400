package org.kbuildlint.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.gson.JsonElement;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.kbuildlint.source.Commands;
import org.kbuildlint.source.DiskTree;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.git.RevisionTree;

/** The command {@code history}. */
class HistoryTest {
  private static final String UNLIST = "obj-y += fan.o; =>";

  @TempDir Path folder;
  private Past past;

  @BeforeEach
  void commitTheStart() throws IOException {
    past = new Past(folder);
  }

  private Run history(String... arguments) {
    return Run.on(
        folder, Stream.concat(Stream.of("history"), Stream.of(arguments)).toArray(String[]::new));
  }

  /** For each revision, its subject, its counts and what has happened in it. */
  private static List<String> summaryOf(Run run) {
    assertThat(run.status()).as(run.err()).isZero();
    return run.json().getAsJsonObject().getAsJsonArray("revisions").asList().stream()
        .map(JsonElement::getAsJsonObject)
        .map(
            revision ->
                Stream.concat(
                        Stream.of("subject", "units", "dead", "orphan", "unknown")
                            .map(field -> revision.get(field).toString()),
                        Stream.of("died", "revived", "deleted")
                            .flatMap(
                                fate ->
                                    revision.getAsJsonArray(fate).asList().stream()
                                        .map(
                                            file ->
                                                fate
                                                    + ":"
                                                    + (file.isJsonObject()
                                                        ? file.getAsJsonObject().get("path")
                                                        : file))))
                    .collect(Collectors.joining(" "))
                    .replace("\"", ""))
        .toList();
  }

  @Test
  void tagsComeOldestFirstAndTheWorkTreePlaysNoPart() throws IOException {
    String killed = past.commit("r9", UNLIST + " & bool \"pump\" => bool");
    past.commit(
        "r10",
        "obj-$(CONFIG_PUMP) => obj-y & --- drivers/lost.c;int lost;--- README => --- README");
    past.edit("core.o => other.o & int fan => #include \"lost.c\"");
    String status = past.git("status --porcelain");
    Run run = history("--tags", "*", "--format", "json");
    assertThat(summaryOf(run))
        .containsExactly(
            "start 3 0 1 0",
            "r9 1 1 2 0 died:drivers/fan.c died:drivers/pump.c",
            "r10 2 0 1 0 revived:drivers/pump.c deleted:drivers/lost.c");
    assertThat(run.out())
        .contains(
            killed,
            "2026-03-02T12:00:00Z",
            "drivers/Makefile:1: pump.o is never built",
            "no Makefile lists it");
    assertThat(run.err()).contains("analysing r9 (2 of 3)");
    assertThat(past.git("status --porcelain")).isEqualTo(status);
  }

  @Test
  void anAncestorComesFirstWhateverItsDate() throws IOException {
    past.edit(UNLIST);
    Commands.script(folder, "GIT_COMMITTER_DATE=2020-01-01T00:00:00Z commit");
    assertThat(summaryOf(history("HEAD", "start", "--format", "json")))
        .containsExactly("start 3 0 1 0", "change 2 0 2 0 died:drivers/fan.c");
  }

  @Test
  void aRangeHasTheFirstParentsThatCanChangeTheBuild() throws IOException {
    past.commit("text", "Notes => More & int core => long core");
    past.git("checkout -qb side");
    past.commit("aside", UNLIST);
    past.git("checkout -q main");
    past.git("merge -q --no-ff -m merge side");
    past.commit(
        "include",
        "obj-y += core.o => include lists.txt & --- README => --- lists.txt;obj-y += core.o;--- README");
    past.commit("list", "obj-y += core.o; =>");
    past.commit("source", "--- README => --- new.c;--- README");
    assertThat(summaryOf(history("start..", "--format", "json")))
        .containsExactly(
            "merge 2 0 2 0 died:drivers/fan.c",
            "include 2 0 2 0",
            "list 1 0 3 0 died:core.c",
            "source 1 0 4 0 died:new.c");
    assertThat(history("start..text").err())
        .contains("no commit in start..text changes a build file");
  }

  @Test
  void aFileThatIsUnknownForAWhileNeitherRevivesNorDiesAgain() throws IOException {
    past.commit("v1", "obj-y += fan.o => obj-y += fan.o $(shell ./list)");
    past.commit("v2", " $(shell ./list) =>");
    past.commit("v3", "obj-y += fan.o => obj-y += fan.o $(shell ./list)");
    past.commit("v4", "$(shell ./list) => lost.o");
    assertThat(summaryOf(history("--tags", "*", "--format", "json")))
        .containsExactly(
            "start 3 0 1 0",
            "v1 3 0 0 1",
            "v2 3 0 1 0",
            "v3 3 0 0 1",
            "v4 4 0 0 0 revived:drivers/lost.c");
  }

  @Test
  void aMoveIsNoEventButANamesakeIsTwo() throws IOException {
    past.commit("v1", "drivers/lost.c => attic.c");
    past.commit("v2", "--- attic.c;int lost => --- drivers/attic.c;char other");
    assertThat(summaryOf(history("--tags", "*", "--format", "json")))
        .containsExactly(
            "start 3 0 1 0", "v1 3 0 1 0", "v2 3 0 1 0 died:drivers/attic.c deleted:attic.c");
  }

  @Test
  void aRevisionThatCannotBeAnalysedGetsItsReasonAndTheRestGoOn() throws IOException {
    past.git("rm -qr .");
    past.git("commit -qm empty");
    past.git("tag empty");
    past.commit("=v2,", UNLIST);
    assertThat(history("--tags", "*").out().lines())
        .containsExactly(
            "revision  date         units    dead  orphan unknown",
            "start     2026-03-01       3       0       1       0",
            "empty     2026-03-02   cannot be analysed: it holds no Kbuild tree",
            "=v2,      2026-03-03       2       0       2       0",
            "  died      drivers/fan.c: no Makefile lists it, and nothing includes it");
    assertThat(
            history("--tags", "*", "--format", "csv")
                .out()
                .replaceAll("\\p{XDigit}{40}", "ID")
                .lines())
        .containsExactly(
            "revision,commit,date,units,dead,orphan,unknown,died,revived,deleted,error",
            "start,ID,2026-03-01T12:00:00Z,3,0,1,0,0,0,0,",
            "empty,ID,2026-03-02T12:00:00Z,,,,,,,,it holds no Kbuild tree",
            "\"./=v2,\",ID,2026-03-03T12:00:00Z,2,0,2,0,1,0,0,");
    assertThat(history("empty").status()).isEqualTo(2);
  }

  @Test
  void aTreeInASubfolderIsFollowedThroughItsMove() throws IOException {
    Commands.script(
        folder,
        "mkdir linux; git mv Kconfig Makefile core.c drivers linux; commit; echo >Makefile; commit; sed -i /fan/d linux/drivers/Makefile; commit");
    assertThat(
            summaryOf(
                Run.on(folder.resolve("linux"), "history", "start..HEAD", "--format", "json")))
        .containsExactly("change 3 0 1 0", "change 2 0 2 0 died:drivers/fan.c");
  }

  @Test
  void aRevisionWithoutSettingsIsJudgedUnderTodays() throws IOException {
    past.commit("v1", "obj-y += fan.o => obj-$(CONFIG_BROKEN) += fan.o");
    past.commit("v2", "--- README => --- sonar-project.properties;sonar.projectKey=p;--- README");
    past.edit("projectKey=p => kbuild.ignoreSymbols=BROKEN");
    assertThat(summaryOf(history("v1", "v2", "--format", "json")))
        .containsExactly("v1 3 0 1 0", "v2 2 1 1 0 died:drivers/fan.c");
  }

  @Test
  void aShallowCloneSaysHowToDeepenIt(@TempDir Path clone) throws IOException {
    past.commit("v1", UNLIST);
    past.git("clone -q --depth 1 file://" + folder + " " + clone);
    for (String revisions : List.of("start..HEAD", "HEAD~", "--tags=s*", "--tags=*")) {
      Run run = Run.on(clone, "history", revisions);
      assertThat(run.err()).as(revisions).contains("git fetch --unshallow");
      assertThat(run.status()).isEqualTo(revisions.equals("--tags=*") ? 0 : 2);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      --format=csv | say which revisions
      start --tags=* | say which revisions
      strat | git has no revision 'strat'
      --tags=x* | no tag matches 'x*'
      HEAD..start | holds no commit
      start...HEAD | either one range
      start..HEAD HEAD | either one range
      """)
  void badUsageGetsOneLine(String arguments, String message) {
    Run run = history(arguments.split(" "));
    assertThat(run.err().lines()).singleElement().asString().contains(message);
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.out()).isEmpty();
  }

  @Test
  void aRangeHasTheCommitsThatChangeTheBuildByAnIncludeOrAFragment() throws IOException {
    past.commit("include", "int fan => #include \"lost.c\";int fan");
    past.commit("text", "int core => char *core = \"core.c\"");
    past.commit("exclude", "#include \"lost.c\"; =>");
    past.commit("look", "obj-y += fan.o => obj-y += fan.o;-include $(src)/extra.inc");
    past.commit("notes", "--- README => --- drivers/notes.txt;--- README");
    past.commit("fragment", "--- README => --- drivers/extra.inc;obj-y += lost.o;--- README");
    assertThat(summaryOf(history("start..", "--format", "json")))
        .containsExactly(
            "include 3 0 0 0 revived:drivers/lost.c",
            "exclude 3 0 1 0 died:drivers/lost.c",
            "look 3 0 1 0",
            "fragment 4 0 0 0 revived:drivers/lost.c");
  }

  @Test
  void aReleaseIsComparedWithTheOneFromWhichItComes() throws IOException {
    past.commit("v2", UNLIST);
    past.git("checkout -qb stable start");
    Commands.script(folder, "sed -i /core/d Makefile");
    past.git("commit -qam v1.1");
    past.git("tag v1.1");
    past.git("checkout -q main");
    past.commit("v3", "obj-$(CONFIG_PUMP) += pump.o; =>");
    assertThat(summaryOf(history("--tags", "*", "--format", "json")))
        .containsExactly(
            "start 3 0 1 0",
            "v2 2 0 2 0 died:drivers/fan.c",
            "v1.1 2 0 2 0 died:core.c",
            "v3 1 0 3 0 died:drivers/pump.c");
    assertThat(history("--tags", "*").out())
        .containsSubsequence("\nv1.1", "  since start:", "\nv3", "  since v2:");
  }

  @Test
  void aSparseCheckoutHidesNothing() throws IOException {
    past.commit("v1", UNLIST);
    past.git("sparse-checkout set other");
    assertThat(folder.resolve("drivers")).doesNotExist();
    assertThat(summaryOf(history("--tags", "*", "--format", "json")))
        .containsExactly("start 3 0 1 0", "v1 2 0 2 0 died:drivers/fan.c");
  }

  private List<String> summaryIn(String subfolder, String range) {
    return summaryOf(Run.on(folder.resolve(subfolder), "history", range, "--format", "json"));
  }

  @Test
  void aFoldersRangeHasOnlyTheCommitsThatBearOnIt() throws IOException {
    past.commit("elsewhere", "obj-y += core.o; =>");
    past.commit("gate", "bool \"pump\" => bool");
    past.commit("own", "obj-y += fan.o => # The fan.;obj-y += fan.o");

    assertThat(summaryIn("drivers", "start.."))
        .containsExactly("gate 1 1 1 0 died:pump.c", "own 1 1 1 0");
  }

  @Test
  void aFolderDiesWhenTheBuildNoLongerEntersIt() throws IOException {
    past.commit("leave", "obj-y += drivers/; =>");

    assertThat(summaryIn("", "start.."))
        .containsExactly("leave 1 0 3 0 died:drivers/fan.c died:drivers/pump.c");
    assertThat(summaryIn("drivers", "start.."))
        .containsExactly("leave 0 0 3 0 died:fan.c died:pump.c");
    assertThat(Run.on(folder.resolve("drivers"), "history", "start..", "--format", "html").status())
        .isZero();
  }

  @Test
  void aFolderIsFollowedFromBeforeItsBirthAndThroughItsMove() throws IOException {
    past.commit(
        "add", "--- README => --- leds/Makefile;obj-m += led.o;--- leds/led.c;int led;--- README");
    past.commit("enter", "obj-y += core.o => obj-y += core.o leds/");
    past.commit(
        "move",
        "core.o leds/ => core.o drivers/leds/ & --- leds/Makefile => --- drivers/leds/Makefile & --- leds/led.c => --- drivers/leds/led.c");

    assertThat(summaryIn("drivers/leds", "start.."))
        .containsExactly("add 0 0 1 0 died:led.c", "enter 1 0 0 0 revived:led.c", "move 1 0 0 0");
  }

  @Test
  void aFileThatAPartialCloneLacksIsMissedAtEveryRevision(@TempDir Path clone) throws IOException {
    String first = past.commit("first", "Notes => Old");
    String second = past.commit("second", UNLIST);
    past.commit("third", "Old => New");
    past.git("config uploadpack.allowFilter true");
    past.git("clone -q --filter=blob:none file://" + folder + " " + clone);
    SourceTree.Parser<String> parser = (path, text) -> text;
    DiskTree workTree = new DiskTree(clone);

    try (RevisionTree earlier = RevisionTree.at(workTree, first);
        RevisionTree later = RevisionTree.at(workTree, second)) {
      earlier.parsed(parser, "README");
      later.inherit(earlier);
      later.parsed(parser, "README");

      assertThatThrownBy(later::requireComplete).hasMessageContaining("lacks README");
    }
  }
}
