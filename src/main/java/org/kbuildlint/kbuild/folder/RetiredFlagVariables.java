package org.kbuildlint.kbuild.folder;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.kbuildlint.kbuild.graph.BuildGraph.RetiredFlags;
import org.kbuildlint.make.syntax.MakeText;
import org.kbuildlint.make.syntax.ParsedMakefile;
import org.kbuildlint.make.syntax.Statement;
import org.kbuildlint.make.value.Word;
import org.kbuildlint.source.PathWord;

/**
 * Finds the flags that a folder loses by giving them to {@code EXTRA_CFLAGS} or its kin, where
 * Kbuild no longer reads those. It expands nothing, since vendors' flags hang on hundreds of
 * switches.
 */
final class RetiredFlagVariables {
  private RetiredFlagVariables() {}

  static List<RetiredFlags> in(Run run) {
    List<RetiredFlags> found = new ArrayList<>();
    run.build.conventions.retiredFlagVariables.forEach(
        (variable, successor) -> {
          if (run.make.names().contains(variable) && !isHandedOn(run, variable)) {
            Set<String> kept = flagsKept(run, variable, successor);
            run.make.assignmentsTo(variable).stream()
                .filter(
                    flags ->
                        wordsOf(flags)
                            .anyMatch(word -> isLost(word, List.of(variable, successor), kept)))
                .map(
                    flags ->
                        new RetiredFlags(
                            variable, successor, flags.written().site().span(), flags.condition()))
                .forEach(found::add);
          }
        });
    return found;
  }

  /** Whether a line reads or exports the variable, other than to give it a new value. */
  private static boolean isHandedOn(Run run, String variable) {
    return run.ownMakefiles()
        .flatMap(ParsedMakefile::statements)
        .anyMatch(
            statement -> {
              if (statement instanceof Statement.Assign assign
                  && assign.name().text().equals(variable)) {
                return assign.exports();
              }
              return statement instanceof Statement.Export export && export.names().text().isBlank()
                  || statement.texts().stream().anyMatch(text -> names(text, variable));
            });
  }

  private static boolean names(MakeText text, String variable) {
    return PathWord.in(text.text()).stream().anyMatch(word -> word.text().equals(variable));
  }

  /** A Makefile that serves old and new kernels gives its flags to both variables. */
  private static Set<String> flagsKept(Run run, String variable, String successor) {
    return Stream.of(successor, "subdir-" + successor, variable.replace("EXTRA", "KBUILD"))
        .flatMap(name -> run.make.assignmentsTo(name).stream())
        .flatMap(RetiredFlagVariables::wordsOf)
        .collect(Collectors.toSet());
  }

  /** A word that starts with a reference may stand for any flags, on either side. */
  private static boolean isLost(String word, List<String> variables, Set<String> kept) {
    return !kept.contains(word)
        && kept.stream().noneMatch(other -> other.startsWith("$"))
        && (!word.startsWith("$")
            || kept.isEmpty()
                && variables.stream().noneMatch(one -> names(new MakeText(word), one)));
  }

  private static Stream<String> wordsOf(Word assignment) {
    return new MakeText(assignment.text()).words().stream().map(MakeText::text);
  }
}
