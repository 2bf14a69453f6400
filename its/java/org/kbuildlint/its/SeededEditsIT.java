package org.kbuildlint.its;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.FileClass;
import org.kbuildlint.analysis.Fixture;
import org.kbuildlint.make.value.Word;
import org.kbuildlint.source.Commands;
import org.kbuildlint.source.DiskTree;
import org.kbuildlint.source.TreePaths;

/**
 * Makes 200 faults in a real kernel, each in a folder of its own, and as many harmless rewrites.
 * Which finding an edit must cause is read from the Makefile's text, not from the analysis.
 */
class SeededEditsIT {
  private static final String TREE = "linux-6.12";
  private static final int EDITS = 200;
  private static final Pattern LISTING =
      Pattern.compile("(?m)^obj-\\$\\((CONFIG_\\w+)\\)[ \\t]*\\+= ([\\w-]+)(\\.o|/)\\n");

  /**
   * A line that alone lists a source, a composite or a folder, with all the files that it builds.
   */
  private record Line(
      String makefile,
      String text,
      String variable,
      String name,
      String kind,
      List<String> files) {}

  private static DiskTree kernel;
  private static List<Line> lines;
  private static Set<String> before;

  @BeforeAll
  static void findLines() {
    kernel = new DiskTree(Trees.pathOf(TREE));
    before = faultsOf(Trees.analysed(TREE));
    Map<String, FileClass> classes = Trees.analysed(TREE).ask(Analysis::classes);
    Set<String> entangled =
        Stream.of(
                Commands.run(
                        kernel.root(),
                        "grep",
                        "-rIoE",
                        "--include=*.[chS]",
                        "include *[\"<][^\">]*\\.[cS]\\b")
                    .split("[\n:\"<]"))
            .map(TreePaths::nameOf)
            .collect(Collectors.toSet());
    List<String> makefiles =
        kernel.files().stream().filter(path -> path.matches(".*(Makefile|Kbuild)[^/]*")).toList();
    Map<String, Long> mentions =
        makefiles.stream()
            .flatMap(path -> Stream.of(kernel.textOrEmpty(path).split("[^\\w-]+")))
            .collect(Collectors.groupingBy(word -> word, Collectors.counting()));
    lines =
        new ArrayList<>(
            makefiles.stream()
                .filter(path -> path.matches("(drivers|fs|net|sound)/.*/Makefile"))
                .flatMap(
                    path ->
                        LISTING
                            .matcher(kernel.textOrEmpty(path))
                            .results()
                            .map(match -> lineOf(path, match)))
                .filter(
                    line ->
                        !line.files.isEmpty()
                            && kernel
                                    .textOrEmpty(line.makefile)
                                    .split(
                                        Pattern.quote(
                                            line.name + (line.kind.equals("folder") ? "/" : ".o")),
                                        -1)
                                    .length
                                == 2)
                .filter(
                    line ->
                        line.files.stream()
                            .allMatch(
                                file ->
                                    classes.get(file) == FileClass.UNIT
                                        && !entangled.contains(TreePaths.nameOf(file))
                                        && !file.matches("(?i).*(skel|template).*")
                                        && mentions.getOrDefault(
                                                TreePaths.nameOf(file).replace(".c", ""), 0L)
                                            == 1))
                .toList());
    Collections.shuffle(lines, new Random(1));
  }

  private static Line lineOf(String makefile, MatchResult match) {
    String stem = TreePaths.folderOf(makefile) + "/" + match.group(2);
    List<String> parts =
        Pattern.compile("(?m)^" + match.group(2) + "-([^=\\n]+)=(.*)")
            .matcher(kernel.textOrEmpty(makefile))
            .results()
            .flatMap(list -> Word.split(list.group(2)).stream())
            .map(part -> TreePaths.folderOf(makefile) + "/" + part.replace(".o", ".c"))
            .toList();
    String kind = match.group(3).equals("/") ? "folder" : parts.isEmpty() ? "file" : "composite";
    List<String> files =
        kind.equals("folder")
            ? kernel.filesWithin(stem).stream().filter(path -> path.matches(".*\\.[cS]")).toList()
            : parts.isEmpty() ? List.of(stem + ".c") : parts;
    return new Line(makefile, match.group(), match.group(1), match.group(2), kind, files);
  }

  private static Set<String> faultsOf(Fixture tree) {
    return tree.faults().stream()
        .map(fault -> fault.replaceFirst(":\\d+", ""))
        .collect(Collectors.toCollection(TreeSet::new));
  }

  /** The next line of a kind, in a folder that no edit has touched and that had no fault. */
  private static Line next(String kind, Set<String> touched) {
    Line line =
        lines.stream()
            .filter(
                one -> one.kind.equals(kind) && !touched.contains(TreePaths.folderOf(one.makefile)))
            .filter(one -> one.files.stream().map(TreePaths::folderOf).noneMatch(touched::contains))
            .filter(
                one ->
                    before.stream()
                        .noneMatch(fault -> fault.contains(TreePaths.folderOf(one.makefile) + "/")))
            .findFirst()
            .orElseThrow();
    touched.add(TreePaths.folderOf(line.makefile));
    line.files.forEach(file -> touched.add(TreePaths.folderOf(file)));
    return line;
  }

  @Test
  void eachFaultCausesItsFinding() {
    EditedTree edited = new EditedTree(kernel);
    Set<String> expected = new TreeSet<>(before);
    Set<String> touched = new HashSet<>();
    for (int i = 0; i < EDITS; i++) {
      int kind = i % 7;
      Line line = next(kind == 0 ? "folder" : kind == 1 ? "composite" : "file", touched);
      if (kind <= 2) {
        edited.replace(line.makefile, line.text, "");
        line.files.forEach(file -> expected.add("orphaned-source " + file));
      } else if (kind == 3) {
        edited.delete(line.files.get(0));
        expected.add("missing-source " + line.makefile + " " + line.name + ".o");
      } else {
        String variable = kind == 4 ? line.variable + "_TYPO" : "CONFIG_SEED" + i;
        edited.replace(line.makefile, line.text, line.text.replace(line.variable, variable));
        edited.append(
            "Kconfig",
            kind == 4
                ? ""
                : (kind == 5
                        ? "config A#\n def_bool y\n select B#\nconfig B#\n bool \"b\"\nconfig SEED#\n tristate \"s\"\n depends on !B#\n"
                        : "choice\n prompt \"c\"\nconfig A#\n bool \"a\"\nconfig B#\n bool \"b\"\nendchoice\nconfig SEED#\n tristate \"s\"\n depends on A# && B#\n")
                    .replace("#", "" + i));
        expected.add(
            (kind == 4 ? "non-feature-gate " : "unselectable-gate ")
                + line.makefile
                + " "
                + variable);
      }
    }
    assertThat(faultsOf(Fixture.of(edited))).containsExactlyElementsOf(expected);
  }

  @Test
  void harmlessRewritesCauseNone() {
    List<String> rewrites =
        List.of(
            "ifdef VAR\nobj-$(VAR) += NAME.o\nendif\n",
            "seed-$(VAR) := NAME.o\nobj-y += $(seed-y)\nobj-m += $(seed-m)\n",
            "obj-$(VAR) += \\\n\t$(addsuffix .o,NAME) # moved\n",
            "$(foreach n,NAME,$(eval obj-$$(VAR) += $(n).o))\n",
            "seed = obj-${VAR}\n$(seed) += ./NAME.o\n",
            "obj-$(VAR) += seed.o\nseed-objs := NAME.o\n",
            "obj-$(if $(VAR),$(VAR),n) += $(notdir sub/NAME.o)\n");
    EditedTree edited = new EditedTree(kernel);
    Set<String> touched = new HashSet<>();
    for (int i = 0; i < EDITS; i++) {
      Line line = next("file", touched);
      edited.replace(
          line.makefile,
          line.text,
          rewrites
              .get(i % rewrites.size())
              .replace("NAME", line.name)
              .replace("VAR", line.variable));
    }
    assertThat(faultsOf(Fixture.of(edited))).containsExactlyElementsOf(before);
  }
}
