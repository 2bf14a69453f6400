package org.kbuildlint.kbuild.project;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.kbuildlint.kbuild.dialect.MakePaths;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.logic.Conditions;
import org.kbuildlint.make.Make;
import org.kbuildlint.make.Rule;
import org.kbuildlint.make.syntax.Expr;
import org.kbuildlint.make.syntax.ParsedMakefile;
import org.kbuildlint.make.value.Unknowns;
import org.kbuildlint.make.value.Word;
import org.kbuildlint.source.TreePaths;

/**
 * Evaluates a tree's build script on a made-up folder, to see what it does. An answer is empty
 * where the script shows neither behaviour.
 */
final class BuildScriptTrial {
  private static final String FOLDER = "probed";
  private static final String MAKEFILE =
      """
      obj-y := plain.o full.o hollow.o
      full-y := part.o
      hollow- := off.o
      CFLAGS_sub/flagged.o := by-path
      CFLAGS_flagged.o := by-name
      *F := flagged
      """;
  private static final String LIBRARY = "scripts/Makefile.lib";

  private final Workspace workspace;
  private final String buildScript;
  private final Make unlinked;

  /** The workspace keeps what is read, so it should be one that no walk uses. */
  BuildScriptTrial(Workspace workspace, String buildScript) {
    this.workspace = workspace;
    this.buildScript = buildScript;
    unlinked = evaluate("");
  }

  private Make evaluate(String needBuiltIn) {
    Conditions conditions = new Conditions();
    Map<String, String> given =
        Map.of(
            "obj", FOLDER,
            "srctree", ".",
            "srcroot", ".",
            "objtree", ".",
            "KBUILD_BUILTIN", "1",
            "need-builtin", needBuiltIn);
    Make make =
        new Make(
            workspace.new Files(conditions) {
              @Override
              public Optional<ParsedMakefile> script(String name) throws IOException {
                return MakePaths.pathOf(name).startsWith(FOLDER + "/")
                    ? Optional.of(ParsedMakefile.parse(name, name.endsWith(".cmd") ? "" : MAKEFILE))
                    : super.script(name);
              }
            },
            new Unknowns(conditions, "probe"),
            StartVariables.of(given),
            Condition.TRUE);
    for (String script : List.of(FOLDER + "/Makefile", buildScript, LIBRARY)) {
      if (make.scripts().stream().noneMatch(read -> read.path().equals(script))) {
        make.read(script, Condition.TRUE);
      }
    }
    return make;
  }

  /** Whether the default goal needs {@code obj-y} though the caller asks for nothing built in. */
  Optional<Boolean> compilesUnlinked() {
    return needsPlainObject(unlinked)
        ? Optional.of(true)
        : needsPlainObject(evaluate("1")) ? Optional.of(false) : Optional.empty();
  }

  private static boolean needsPlainObject(Make make) {
    Map<String, List<Rule>> byTarget = new HashMap<>();
    Deque<String> pending = new ArrayDeque<>();
    for (Rule rule : make.rules()) {
      for (Word target : make.targetsOf(rule)) {
        byTarget.computeIfAbsent(target.text(), absent -> new ArrayList<>()).add(rule);
        if (pending.isEmpty() && !target.text().startsWith(".") && !target.text().contains("%")) {
          pending.add(target.text());
        }
      }
    }
    Set<String> needed = new HashSet<>();
    while (!pending.isEmpty()) {
      byTarget.getOrDefault(pending.pop(), List.of()).stream()
          .flatMap(rule -> make.prerequisitesOf(rule).stream())
          .map(Word::text)
          .filter(needed::add)
          .forEach(pending::add);
    }
    return needed.contains(FOLDER + "/plain.o");
  }

  /** Whether a composite in {@code obj-y} has a rule, whose prerequisites are its parts. */
  boolean linksBuiltInComposites() {
    return unlinked.rules().stream()
        .anyMatch(
            rule ->
                namesOf(unlinked.targetsOf(rule)).contains("full.o")
                    && namesOf(unlinked.prerequisitesOf(rule)).contains("part.o"));
  }

  /** Whether the script's list of composites has an object whose parts are all off. */
  Optional<Boolean> countsPartsThatAreOff() {
    return variablesReading(name -> name.endsWith("obj-y"))
        .map(variable -> namesOf(unlinked.words(variable)))
        .filter(objects -> objects.contains("full.o") && !objects.contains("plain.o"))
        .map(composites -> composites.contains("hollow.o"))
        .findFirst();
  }

  /** Whether an object in a subfolder gets the flags that name its path, and only those. */
  Optional<Boolean> flagsTakePaths() {
    String stem = "sub/flagged";
    Set<String> flags =
        namesOf(
            variablesReading(name -> name.startsWith("CFLAGS_" + Unknowns.ANYTHING))
                .flatMap(variable -> inRecipe(variable, FOLDER + "/" + stem + ".o", stem))
                .toList());
    return flags.contains("by-name")
        ? Optional.of(false)
        : flags.contains("by-path") ? Optional.of(true) : Optional.empty();
  }

  private Stream<Word> inRecipe(String variable, String target, String stem) {
    Rule.Command command =
        Rule.Command.reading(variable, Condition.TRUE, unlinked.siteOf(variable));
    return unlinked.wordsOf(command, target, stem, "").stream();
  }

  /** The variables, whatever a release calls them, whose assignments read one with such a name. */
  private Stream<String> variablesReading(Predicate<String> isName) {
    return unlinked.scripts().stream()
        .flatMap(ParsedMakefile::assignments)
        .filter(
            assign ->
                assign.name().isLiteral()
                    && assign
                        .value()
                        .nodes()
                        .anyMatch(
                            node ->
                                node instanceof Expr.Reference reference
                                    && isName.test(reference.name().outline(Map.of()))))
        .map(assign -> assign.name().text())
        .distinct();
  }

  private static Set<String> namesOf(List<Word> words) {
    return words.stream().map(word -> TreePaths.nameOf(word.text())).collect(Collectors.toSet());
  }
}
