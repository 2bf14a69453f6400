package org.kbuildlint.kbuild.folder;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.kbuildlint.intent.Guesses;
import org.kbuildlint.kbuild.project.Project;
import org.kbuildlint.kconfig.syntax.Type;
import org.kbuildlint.make.syntax.Builtin;
import org.kbuildlint.make.syntax.Statement;
import org.kbuildlint.make.value.Span;
import org.kbuildlint.source.Globs;
import org.kbuildlint.source.TreePaths;

/**
 * Tells who may set a variable, for one run of make. That decides whether a test which always fails
 * keeps its lines dead, or is a switch that people can turn.
 */
final class VariableOrigins {
  /** Where a variable gets its value from. The first that fits counts. */
  private enum Origin {
    /**
     * A script around the tree gives it to make, or a Makefile that builds this folder by itself
     * does.
     */
    CALLER,
    /** The top Makefile leaves it to people, as it does {@code LLVM}. */
    USER,
    /** A Makefile sets it, and people may edit that line. */
    MAKEFILE,
    /** The configuration or a stage of the build sets it, or nothing does. */
    FIXED
  }

  private final Run run;
  private final Project project;
  private final Set<String> callers;

  /**
   * The variables that have a one-word default, and globs for those that an unknown name may
   * assign.
   */
  private final Set<String> offered = new HashSet<>();

  private final Set<String> offeredGlobs = new HashSet<>();

  VariableOrigins(Run run) {
    this.run = run;
    project = run.build.project;
    callers = run.build.variablesGivenIn(run.folder.path());
  }

  private Origin originOf(String variable) {
    if (isGivenToMake(variable)) {
      return run.build.conventions.usersVariables.contains(variable) ? Origin.USER : Origin.CALLER;
    }
    // A name of one character is a loop's variable or a call's argument.
    boolean isSet =
        project.switches.contains(variable)
            || project.moduleVariables.contains(variable)
            || !isSymbol(variable) && run.make.isGiven(variable)
            || project.variables.containsKey(variable)
            || variable.length() == 1 && !Character.isUpperCase(variable.charAt(0))
            || variable.equals("KBUILD_EXTMOD")
            || run.sets(variable);
    return isSet && !project.dialect().stageVariables().contains(variable)
        ? Origin.MAKEFILE
        : Origin.FIXED;
  }

  private boolean isSymbol(String variable) {
    return variable.startsWith(project.dialect().prefix()) && !project.dialect().prefix().isEmpty()
        || project.catalog().declares(variable);
  }

  /**
   * Whether it comes from make's command line or environment, so that any test of it may go either
   * way.
   */
  boolean isGivenToMake(String variable) {
    return callers.contains(variable) || run.build.conventions.usersVariables.contains(variable);
  }

  /**
   * Whether any value must be allowed for. The names of tools and places, which are the user's,
   * spell no object.
   */
  boolean mayHaveOtherValue(String variable) {
    return project.switches.contains(variable)
        || offered.contains(variable)
        || !offeredGlobs.isEmpty()
            && offeredGlobs.stream().anyMatch(names -> Globs.matches(names, variable))
        || callers.contains(variable) && originOf(variable) == Origin.CALLER;
  }

  /** The top Makefile's defaults are about tools and places, not about what is built. */
  private boolean takesOffers() {
    return run.isFolder() || project.dialect().isBare();
  }

  void noteDefault(String variable, String text) {
    String word = text.strip();
    boolean isPlainWord =
        !word.isEmpty()
            && word.chars().allMatch(c -> c == '-' || c == '_' || Character.isLetterOrDigit(c));
    if (takesOffers()
        && isPlainWord
        && !word.startsWith("-")
        && !List.of("y", "m", "n").contains(word)) {
      offered.add(variable);
    }
  }

  void noteMaybeAssigned(String glob) {
    if (takesOffers()) {
      offeredGlobs.add(glob);
    }
  }

  /**
   * For a variable that every line sets from one of Kconfig's strings, as U-Boot does {@code SOC},
   * that string's.
   */
  String originalOf(String variable) {
    if (isSymbol(variable) || isGivenToMake(variable)) {
      return variable;
    }
    List<List<String>> read =
        run.assignmentsTo(variable)
            .map(
                line ->
                    line.operator() == Statement.Operator.IF_UNDEFINED
                        ? List.<String>of()
                        : line.value().variables().distinct().toList())
            .distinct()
            .toList();
    String prefix = project.dialect().prefix();
    return read.size() == 1
            && read.get(0).size() == 1
            && read.get(0).get(0).startsWith(prefix)
            && !prefix.isEmpty()
            && project.catalog().shapeOf(read.get(0).get(0).substring(prefix.length())).type()
                == Type.STRING
        ? read.get(0).get(0)
        : variable;
  }

  /** Whether people can open a gate that the tree leaves closed. */
  boolean isSwitch(Span gate, List<String> variables) {
    return variables.stream()
        .map(this::originalOf)
        .anyMatch(
            name ->
                originOf(name) != Origin.FIXED
                    || isModulesOption(name, gate)
                    || isMode(name, gate));
  }

  /** Those who build a module pass it all kinds of variables, and test them in conditionals. */
  private boolean isModulesOption(String variable, Span gate) {
    return !project.dialect().isClosed()
        && (Guesses.isDocumented(variable, run.workspace.tree, TreePaths.folderOf(gate.path()))
            || !isSymbol(variable)
                && Statement.at(gate)
                    .filter(
                        test ->
                            test instanceof Statement.Conditional
                                || test.texts().stream()
                                    .anyMatch(text -> text.calls(Builtin.IF).findAny().isPresent()))
                    .isPresent());
  }

  /**
   * In {@code ifeq ($(MODE),factory)}, the word shows that the variable was never meant for a
   * symbol.
   */
  private boolean isMode(String variable, Span gate) {
    return !variable.startsWith(project.dialect().prefix())
        && Guesses.withoutMisspeltPrefix(variable).equals(variable)
        && Statement.at(gate, Statement.Conditional.class)
            .filter(test -> test.right() != null)
            .stream()
            .flatMap(test -> test.texts().stream())
            .flatMap(text -> text.outlines(Map.of()))
            .flatMapToInt(String::chars)
            .anyMatch(c -> Character.isLetterOrDigit(c) && "ymn".indexOf(c) < 0);
  }
}
