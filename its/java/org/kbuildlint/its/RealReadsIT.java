package org.kbuildlint.its;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.kbuildlint.cli.Run;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.source.Commands;
import org.kbuildlint.source.FileKind;

/**
 * Deletes every reported orphan of any type, and then really builds. The files that the compilers
 * have read, as their {@code .cmd} files say, are set against {@code files --board}.
 */
class RealReadsIT {
  /**
   * @param whole the kinds of file for which the goal builds all that the board has
   */
  record Build(String tree, String architecture, String board, String goal, Set<FileKind> whole) {}

  private static final Set<FileKind> TREES = Set.of(FileKind.DEVICE_TREE);
  private static final Set<FileKind> CODE = Set.of(FileKind.SOURCE, FileKind.HEADER);

  /** Beside the trees, so that a copy can consist of links. */
  private final Path folder = Path.of("target/real-reads-it").toAbsolutePath();

  static Stream<Build> builds() {
    return Trees.SWEEP
        ? Stream.of(
            new Build("linux-6.12", "arm", "arch/arm/configs/multi_v7_defconfig", "dtbs", TREES),
            new Build("linux-6.12", "arm64", "arch/arm64/configs/defconfig", "dtbs", TREES),
            new Build("linux-6.12", "x86", "arch/x86/configs/x86_64_defconfig", "all", CODE))
        : Stream.of(
            new Build("linux-6.12", "arm", "arch/arm/configs/sama5_defconfig", "dtbs", TREES),
            new Build("linux-6.12", "x86", "arch/x86/configs/i386_defconfig", "ipc/", Set.of()));
  }

  @AfterEach
  void cleanUp() {
    Commands.run(Path.of("."), "rm", "-rf", folder.toString());
  }

  @ParameterizedTest
  @MethodSource("builds")
  void aBuildReadsOnlyWhatItsBoardIsSaidToUse(Build wanted) throws IOException {
    Path original = Trees.pathOf(wanted.tree).toRealPath();
    Commands.script(
        Files.createDirectories(folder),
        "cp -al %1$s tree || { rm -rf tree; cp -a %1$s tree; }".formatted(original));
    List<Finding> orphans =
        Trees.analysed(wanted.tree)
            .report(List.of("orphaned-source", "orphaned-header", "orphaned-device-tree"))
            .findings();
    assertThat(orphans).hasSizeGreaterThan(100);
    for (Finding orphan : orphans) {
      Files.delete(folder.resolve("tree").resolve(orphan.location().path()));
    }
    RealBuild build =
        new RealBuild(folder.resolve("tree"), wanted.architecture, folder.resolve("build"));
    build.configure(Path.of(wanted.board).getFileName().toString());
    SortedSet<String> read = build.filesReadFor(wanted.goal);
    Run run =
        Run.on(original, "files", "--type", "all", "--format", "json", "--board", wanted.board);
    Map<String, JsonObject> files =
        run.json().getAsJsonObject().getAsJsonArray("files").asList().stream()
            .map(JsonElement::getAsJsonObject)
            .collect(Collectors.toMap(file -> file.get("path").getAsString(), file -> file));
    // What tools/ builds by its own Makefiles is not Kbuild's.
    read.removeIf(path -> !files.containsKey(path) || path.startsWith("tools/"));

    assertThat(read).hasSizeGreaterThan(50);
    assertThat(read.stream().filter(path -> files.get(path).getAsJsonArray("boards").isEmpty()))
        .isEmpty();
    for (FileKind kind : wanted.whole) {
      Predicate<String> isOfKind = path -> FileKind.of(path) == kind;
      Set<String> listed = having(files, "boards", isOfKind);
      Set<String> certain = having(files, "certainBoards", isOfKind);
      long count = read.stream().filter(isOfKind).count();
      List<String> unread = certain.stream().filter(path -> !read.contains(path)).toList();
      System.out.printf(
          "%s, %s: %d read, %d listed, %d certain, of which not read: %s%n",
          wanted.board, kind.key(), count, listed.size(), certain.size(), unread);
      assertThat(listed).hasSizeLessThanOrEqualTo((int) (1.5 * count));
      assertThat(certain).hasSizeGreaterThan((int) count / 2);
      assertThat(unread).hasSizeLessThanOrEqualTo(certain.size() / 50);
    }
  }

  private static Set<String> having(
      Map<String, JsonObject> files, String field, Predicate<String> isWanted) {
    return files.keySet().stream()
        .filter(isWanted.and(path -> !files.get(path).getAsJsonArray(field).isEmpty()))
        .collect(Collectors.toCollection(TreeSet::new));
  }
}
