package org.kbuildlint.analysis.references;

import java.util.List;
import java.util.stream.Stream;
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

  private SectionCollection() {}

  /** When the link of an architecture keeps every section. */
  static Condition whenOff(ArchitectureLink link) {
    SourceTree tree = link.analysis.tree();
    String folder = "arch/" + link.variant.architecture();
    boolean isHosted = List.of("um", "sandbox").contains(link.variant.architecture());
    Condition off =
        Condition.of(
            !isHosted
                && !tree.textOrEmpty("scripts/trylink").contains(BuildGraph.GC_SECTIONS)
                && link.analysis.project().dialect().stages().isEmpty());
    // A tree without Kbuild's scripts may not get as far as reading the others.
    Stream<String> usual =
        Stream.of(
            "Makefile",
            "config.mk",
            folder + "/Makefile",
            folder + "/config.mk",
            folder + "/arch.mk",
            "scripts/Makefile.vmlinux");
    List<BuildGraph.Folder> tops =
        link.analysis.graph().folders().stream().filter(one -> one.path().isEmpty()).toList();
    Stream<String> included =
        tops.stream().flatMap(BuildGraph.Folder::makefiles).filter(link::isOfThisBuild);
    Stream<Condition> collecting =
        Stream.concat(usual, included)
            .distinct()
            .flatMap(path -> ParsedMakefile.at(tree, path).statements())
            .filter(
                line ->
                    line.texts().stream()
                        .anyMatch(text -> text.text().contains(BuildGraph.GC_SECTIONS)))
            .map(line -> link.whenMayHold(whenRun(line, tops)));
    return Stream.concat(collecting, WHOLE_PROGRAM.stream().map(link::whenEnabled))
        .reduce(off, Condition::andNot);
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
