package org.kbuildlint.analysis.references;

import java.util.List;
import java.util.stream.Stream;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.kbuild.graph.BuildGraph;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.make.syntax.ParsedMakefile;
import org.kbuildlint.make.syntax.Statement;
import org.kbuildlint.make.value.Word;
import org.kbuildlint.source.SourceTree;

/**
 * Finds out when the link collects unused sections. A reference from a function that nothing calls
 * is then no fault, so nothing can be proved.
 */
final class SectionCollection {
  /** With these, the compiler sees the whole program, and drops what nothing calls. */
  private static final List<String> WHOLE_PROGRAM = List.of("LTO", "LTO_CLANG", "LTO_GCC");

  /** These link with the host's compiler and libraries. */
  private static final List<String> HOSTED = List.of("um", "sandbox");

  private static final List<String> LINK_SCRIPTS =
      List.of("scripts/trylink", "scripts/link-vmlinux.sh");

  /** A line of a Makefile that holds the option, and when it may take effect. */
  private record Flag(String makefile, Condition condition) {}

  private final boolean isAlwaysOn;
  private final List<Flag> flags;

  SectionCollection(Analysis analysis) {
    SourceTree tree = analysis.tree();
    isAlwaysOn =
        !analysis.project().dialect().stages().isEmpty()
            || LINK_SCRIPTS.stream()
                .anyMatch(script -> tree.textOrEmpty(script).contains(BuildGraph.GC_SECTIONS));
    List<BuildGraph.Folder> tops =
        analysis.graph().folders().stream().filter(one -> one.path().isEmpty()).toList();
    flags =
        Stream.concat(usualMakefiles(analysis), tops.stream().flatMap(BuildGraph.Folder::makefiles))
            .distinct()
            .flatMap(path -> ParsedMakefile.at(tree, path).statements())
            .filter(
                line ->
                    line.texts().stream()
                        .anyMatch(text -> text.text().contains(BuildGraph.GC_SECTIONS)))
            .map(line -> new Flag(line.span().path(), whenRun(line, tops)))
            .toList();
  }

  /** When the link of an architecture keeps every section. */
  Condition whenOff(ArchitectureLink link) {
    Stream<Condition> collecting =
        flags.stream()
            .filter(flag -> link.isOfThisBuild(flag.makefile))
            .map(flag -> link.whenMayHold(flag.condition));
    return Stream.concat(collecting, WHOLE_PROGRAM.stream().map(link::whenEnabled))
        .reduce(
            Condition.of(!isAlwaysOn && !HOSTED.contains(link.variant.architecture())),
            Condition::andNot);
  }

  /** A tree without Kbuild's scripts may not get as far as reading these. */
  private static Stream<String> usualMakefiles(Analysis analysis) {
    return Stream.concat(
        Stream.of("Makefile", "config.mk", "scripts/Makefile.vmlinux"),
        analysis.project().variants().stream()
            .map(variant -> "arch/" + variant.architecture() + "/")
            .flatMap(folder -> Stream.of("Makefile", "config.mk", "arch.mk").map(folder::concat)));
  }

  /** A line that the evaluation has not met as an assignment may always take effect. */
  private static Condition whenRun(Statement line, List<BuildGraph.Folder> tops) {
    return tops.stream()
        .flatMap(top -> top.sectionCollection().stream())
        .filter(assignment -> assignment.written().site().span().equals(line.span()))
        .map(Word::condition)
        .reduce(Condition::or)
        .orElse(Condition.TRUE);
  }
}
