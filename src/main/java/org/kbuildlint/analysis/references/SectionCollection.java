package org.kbuildlint.analysis.references;

import java.util.List;
import java.util.stream.Stream;
import org.kbuildlint.kbuild.graph.BuildGraph;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.make.syntax.ParsedMakefile;
import org.kbuildlint.make.syntax.Statement;
import org.kbuildlint.source.SourceTree;

/**
 * Finds out when the link collects unused sections. A reference from a function that nothing calls
 * is then no fault, so nothing can be proved.
 */
final class SectionCollection {
  private static final String OPTION = "gc-sections";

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
                && !tree.textOrEmpty("scripts/trylink").contains(OPTION)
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
    Stream<String> included =
        link.analysis.graph().folders().stream()
            .filter(one -> one.path().isEmpty())
            .flatMap(BuildGraph.Folder::makefiles)
            .filter(link::isOfThisBuild);
    for (String path : Stream.concat(usual, included).distinct().toList()) {
      off = off.and(whenOff(ParsedMakefile.at(tree, path).topLevel(), link));
    }
    return WHOLE_PROGRAM.stream().map(link::whenEnabled).reduce(off, Condition::andNot);
  }

  /** Of the conditionals around the option, only an {@code ifdef} of a symbol is understood. */
  private static Condition whenOff(List<Statement> block, ArchitectureLink link) {
    String prefix = link.analysis.project().dialect().prefix();
    Condition off = Condition.TRUE;
    for (Statement statement : block) {
      if (statement instanceof Statement.Conditional test) {
        Condition closed =
            test.right() == null
                    && !test.negated()
                    && test.left().isLiteral()
                    && test.left().text().startsWith(prefix)
                ? link.whenEnabled(test.left().text().substring(prefix.length())).not()
                : Condition.FALSE;
        off = off.and(closed.or(whenOff(test.then(), link))).and(whenOff(test.otherwise(), link));
      } else if (statement.texts().stream().anyMatch(text -> text.text().contains(OPTION))) {
        return Condition.FALSE;
      }
    }
    return off;
  }
}
