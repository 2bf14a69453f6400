package org.kbuildlint.kbuild.folder;

import java.io.IOException;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.kbuildlint.kbuild.dialect.MakePaths;
import org.kbuildlint.kbuild.dialect.ModeTests;
import org.kbuildlint.kbuild.project.BuildAtom;
import org.kbuildlint.kbuild.project.Project;
import org.kbuildlint.kbuild.project.Workspace;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.make.syntax.Script;
import org.kbuildlint.make.value.Span;
import org.kbuildlint.source.Globs;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/** Answers the evaluator's questions for one {@link Run}. */
final class RunHost extends Workspace.Files {
  private static final Pattern CONDITIONAL =
      Pattern.compile("^\\s*+(else\\s++)?ifn?(eq|def)\\b|\\$[({]if\\s");

  private static final Pattern LISTED_OBJECT =
      Pattern.compile("(?m)^\\s*+obj-[^=\\n]*+=\\s*+([\\w-]++\\.o)");
  private final Run run;

  private final Project project;
  private final Set<String> offered = new HashSet<>();
  private final Set<String> offeredPatterns = new HashSet<>();

  RunHost(Run run) {
    run.workspace.super(run.build.project.conditions());
    this.run = run;
    this.project = run.build.project;
  }

  @Override
  public String absolute(String name) {
    return TreePaths.join(
        MakePaths.absolute(project.dialect().workingFolder(run.folder.start())), name);
  }

  @Override
  public Optional<List<String>> glob(String pattern) {
    return super.glob(fromFolder(pattern));
  }

  @Override
  public Optional<Script> script(String name) throws IOException {
    return super.script(fromFolder(name));
  }

  /** Without Kbuild's scripts, make may well be run in each folder, as up to Linux 2.4. */
  private String fromFolder(String name) {
    boolean mayBeLocal =
        !project.dialect().hasRules() && !name.startsWith("/") && !run.workspace.exists(name);
    return mayBeLocal && run.workspace.exists(run.inFolder(name)) ? run.inFolder(name) : name;
  }

  /** The tests of the top Makefile and of Kbuild's scripts are about how make was called. */
  @Override
  public Condition ghostOf(Span gate, boolean isElse, List<String> variables) {
    boolean isMachinery =
        project.dialect().hasRules()
            && (!run.isFolder() && !gate.path().contains("/")
                || project.dialect().isKbuildScript(gate.path()));
    if (isMachinery || run.isHelper()) {
      return Condition.FALSE;
    }
    boolean isSwitch =
        variables.stream().anyMatch(this::isSetByMakefile)
            || isUsersChoice(gate, variables)
            || ModeTests.isOne(gate, variables, project.dialect());
    return project.conditions().of(new BuildAtom.Ghost(gate, isElse, isSwitch));
  }

  /** Those who build a module pass it all kinds of variables, and test them in conditionals. */
  private boolean isUsersChoice(Span gate, List<String> variables) {
    boolean passesVariables =
        !project.dialect().isClosed() && CONDITIONAL.matcher(gate.text()).find();
    return !project.dialect().isClosed()
            && variables.stream().anyMatch(name -> isDocumented(name, gate))
        || passesVariables
            && variables.stream().anyMatch(name -> !name.startsWith(project.dialect().prefix()));
  }

  /** Whether a README at or above a line tells people to set the variable. */
  private boolean isDocumented(String variable, Span gate) {
    SourceTree tree = run.workspace.tree;
    return TreePaths.upFrom(TreePaths.folderOf(gate.path()))
        .flatMap(
            folder ->
                tree.entries(folder).keySet().stream()
                    .filter(name -> name.startsWith("README") || name.startsWith("INSTALL"))
                    .map(name -> tree.textOrEmpty(TreePaths.join(folder, name))))
        .anyMatch(text -> text.contains(" " + variable + "="));
  }

  private boolean isSetByMakefile(String variable) {
    if (project.dialect().stageVariables().contains(variable)) {
      return false;
    }
    boolean isSymbol =
        variable.startsWith(project.dialect().prefix()) && !project.dialect().prefix().isEmpty()
            || project.catalog().declares(variable);
    return isUsers(variable)
        || project.switches.contains(variable)
        || project.moduleVariables.contains(variable)
        || !isSymbol && run.make.isGiven(variable)
        || project.variables.containsKey(variable)
        || variable.matches("[^A-Za-z]|[a-z]|KBUILD_EXTMOD")
        || run.sets(variable);
  }

  /** A Makefile that lists one of this folder's own objects is another release of the driver. */
  @Override
  public boolean mayBeMeant(String name) {
    Set<String> own =
        run.workspace.makefileOf(run.folder.path()).map(this::objectsListedIn).orElse(Set.of());
    return Collections.disjoint(own, objectsListedIn(MakePaths.pathOf(name)));
  }

  private Set<String> objectsListedIn(String makefile) {
    return LISTED_OBJECT
        .matcher(run.workspace.tree.textOrEmpty(makefile))
        .results()
        .map(match -> match.group(1))
        .collect(Collectors.toSet());
  }

  @Override
  public boolean isUsers(String variable) {
    return run.build.conventions.usersVariables.contains(variable)
        || run.build.callersVariables.contains(variable);
  }

  /** The top Makefile's defaults are about tools and places, not about what is built. */
  @Override
  public void offer(String variable) {
    if (run.isFolder() || project.dialect().isBare()) {
      (variable.contains("*") ? offeredPatterns : offered).add(variable);
    }
  }

  /** The names of tools and places, which the top Makefile reads, spell no folder or object. */
  private boolean isCallers(String variable) {
    return run.build.callersVariables.contains(variable)
        && !run.build.conventions.usersVariables.contains(variable);
  }

  @Override
  public Condition edited(String variable) {
    return project.switches.contains(variable)
            || offered.contains(variable)
            || !offeredPatterns.isEmpty()
                && offeredPatterns.stream().anyMatch(names -> Globs.matches(names, variable))
            || isCallers(variable)
        ? project.conditions().of(new BuildAtom.Edited(variable))
        : Condition.FALSE;
  }
}
