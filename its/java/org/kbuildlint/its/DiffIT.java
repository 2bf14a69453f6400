package org.kbuildlint.its;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.kbuildlint.analysis.Fixture;
import org.kbuildlint.analysis.boards.BoardExplainer;
import org.kbuildlint.analysis.boards.Boards;
import org.kbuildlint.cli.Run;
import org.kbuildlint.rules.ProjectSettings;
import org.kbuildlint.source.Commands;
import org.kbuildlint.source.DiskTree;
import org.kbuildlint.source.FileLines;
import org.kbuildlint.source.TreePaths;

/**
 * Compares {@code diff --board} after an edit with the difference between two runs of the tree's
 * own {@code conf} and {@code make -n}.
 */
class DiffIT {
  /** What the real tools give: each compiled source with y or m, and the configuration. */
  private record State(Map<String, String> units, Map<String, String> config) {
    static State of(RealBuild build) throws IOException {
      RealBuild.DryRun run = build.dryRun();
      return new State(
          run.sources().stream()
              .filter(BoardsIT.BEYOND_DRY_RUN.asMatchPredicate().negate())
              .collect(
                  Collectors.toMap(path -> path, path -> run.modules().contains(path) ? "m" : "y")),
          build.config().values());
    }
  }

  /** Beside the trees, so that a copy can consist of links. */
  private final Path folder = Path.of("target/diff-it").toAbsolutePath();

  static Stream<Arguments> boards() {
    return Stream.of(
            Arguments.of("linux-6.12", "arch/arm/configs/versatile_defconfig"),
            Arguments.of("u-boot", "configs/qemu_arm64_defconfig"),
            Arguments.of("linux-6.12", "arch/mips/configs/ath79_defconfig"),
            Arguments.of("u-boot", "configs/malta_defconfig"))
        .limit(Trees.SWEEP ? 4 : 2);
  }

  @AfterEach
  void cleanUp() {
    Commands.run(Path.of("."), "rm", "-rf", folder.toString());
  }

  @ParameterizedTest
  @MethodSource("boards")
  void seededEditsChangeWhatConfAndMakeShow(String name, String board) throws IOException {
    Path original = Trees.pathOf(name).toRealPath();
    Path copy = Files.createDirectories(folder).resolve("tree");
    Commands.script(
        folder, "cp -al %1$s tree || { rm -rf tree; cp -a %1$s tree; }".formatted(original));
    RealBuild build =
        new RealBuild(
            copy, board.startsWith("arch/") ? board.split("/")[1] : "", folder.resolve("build"));
    String goal = TreePaths.nameOf(board);
    build.configure(goal);
    State before = State.of(build);
    DiskTree tree = new DiskTree(original);
    RandomBuildEdits edits =
        new Fixture(tree, Optional.empty(), Map.of(ProjectSettings.BOARDS, board))
            .ask(
                analysis ->
                    new RandomBuildEdits(
                        board.hashCode(),
                        tree,
                        Boards.of(analysis).get(0).variant().model(),
                        before.config,
                        new TreeSet<>(before.units.keySet())));

    List<String> wrong = new ArrayList<>();
    int effective = 0;
    for (int turn = 0, done = 0; done < (Trees.SWEEP ? 25 : 3); turn++) {
      RandomBuildEdits.Edit edit = edits.draw(turn);
      String path = edit.line().path();
      List<String> lines = new ArrayList<>(new FileLines(tree).of(path));
      lines.set(edit.line().line() - 1, edit.text());
      Files.delete(copy.resolve(path));
      Files.write(copy.resolve(path), lines);
      Files.delete(folder.resolve("build/.config"));
      if (build.accepts(goal)) {
        State after = State.of(build);
        List<String> mismatches = mismatches(before, after, original, copy, board);
        System.out.printf(
            "%s: %s: %d sources change; %s%n",
            goal,
            edit.toString().replace('\n', ';'),
            changes(before.units, after.units).size(),
            mismatches);
        mismatches.forEach(mismatch -> wrong.add(edit + ": " + mismatch));
        effective += before.units.equals(after.units) ? 0 : 1;
        done++;
      }
      Files.copy(original.resolve(path), copy.resolve(path), StandardCopyOption.REPLACE_EXISTING);
      build.configure(goal);
    }
    assertThat(wrong).isEmpty();
    assertThat(effective)
        .as("edits that change what is compiled")
        .isGreaterThan(Trees.SWEEP ? 12 : 1);
  }

  private static Map<String, String> changes(
      Map<String, String> before, Map<String, String> after) {
    return Stream.concat(before.keySet().stream(), after.keySet().stream())
        .distinct()
        .filter(key -> !before.getOrDefault(key, "n").equals(after.getOrDefault(key, "n")))
        .collect(
            Collectors.toMap(
                key -> key,
                key -> before.getOrDefault(key, "n") + ">" + after.getOrDefault(key, "n")));
  }

  /** Where the two differ, the source or symbol must hang on the toolchain on one side. */
  private static List<String> mismatches(
      State before, State after, Path original, Path edited, String board) {
    Run run =
        Run.on(
            edited, "diff", "--against", original.toString(), "--board", board, "--format", "json");
    assertThat(run.status()).as(run.err()).isLessThan(2);
    JsonObject diff = run.json().getAsJsonObject();
    Map<String, String> ours = new HashMap<>();
    Map.of("units", "path", "settings", "symbol")
        .forEach(
            (list, key) ->
                diff.getAsJsonArray(list)
                    .forEach(
                        element -> {
                          JsonObject row = element.getAsJsonObject();
                          ours.put(
                              row.get(key).getAsString(),
                              row.get("before").getAsString()
                                  + ">"
                                  + row.get("after").getAsString());
                        }));
    ours.keySet().removeIf(BoardsIT.BEYOND_DRY_RUN.asMatchPredicate());
    Map<String, String> theirs = new HashMap<>(changes(before.units, after.units));
    theirs.putAll(changes(before.config, after.config));
    List<String> differing = changes(theirs, ours).keySet().stream().sorted().toList();
    List<Fixture> sides =
        Stream.of(original, edited)
            .map(
                root ->
                    new Fixture(
                        new DiskTree(root),
                        Optional.empty(),
                        Map.of(ProjectSettings.BOARDS, board)))
            .toList();
    return differing.stream()
        .filter(
            subject ->
                sides.stream()
                    .noneMatch(
                        side ->
                            side.ask(
                                analysis ->
                                    new BoardExplainer(analysis, Boards.of(analysis).get(0))
                                        .explain(subject)
                                        .filter(
                                            answer -> answer.verdict().contains("the toolchain"))
                                        .isPresent())))
        .map(
            subject ->
                "%s is %s for the tools, and %s for us"
                    .formatted(subject, theirs.get(subject), ours.get(subject)))
        .toList();
  }
}
