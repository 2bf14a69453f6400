package org.kbuildlint.kbuild.folder;

import java.io.IOException;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.kbuildlint.kbuild.dialect.MakePaths;
import org.kbuildlint.kbuild.project.BuildAtom;
import org.kbuildlint.kbuild.project.BuildAtom.Allowance;
import org.kbuildlint.kbuild.project.Project;
import org.kbuildlint.kbuild.project.Workspace;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.make.Environment;
import org.kbuildlint.make.syntax.MakeText;
import org.kbuildlint.make.syntax.ParsedMakefile;
import org.kbuildlint.make.value.Span;
import org.kbuildlint.source.TreePaths;

/** Answers the evaluator's questions for one {@link Run}. */
final class RunHost extends Workspace.Files {

  private final Run run;

  private final Project project;
  private final VariableOrigins origins;
  private final Map<List<Object>, BuildAtom.Ghost> ghosts = new HashMap<>();

  /** Whether the evaluation has come to a switch, be it followed or not. */
  boolean hasMetSwitch;

  RunHost(Run run) {
    run.workspace.super(run.unknowns.conditions());
    this.run = run;
    this.project = run.build.project;
    origins = new VariableOrigins(run);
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
  public Optional<ParsedMakefile> script(String name) throws IOException {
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
    BuildAtom.Ghost ghost =
        ghosts.computeIfAbsent(
            List.of(gate, isElse, variables),
            absent -> new BuildAtom.Ghost(gate, isElse, origins.isSwitch(gate, variables)));
    return ghost.isSwitch() ? ofSwitch(ghost) : run.unknowns.conditions().of(ghost);
  }

  private Condition ofSwitch(BuildAtom atom) {
    hasMetSwitch = true;
    return run.followsSwitches ? run.unknowns.conditions().of(atom) : Condition.FALSE;
  }

  @Override
  public Environment configuration() {
    return project.symbolsFor(run.unknowns);
  }

  @Override
  public Condition asWritten(Condition condition) {
    return run.switches.asWritten(condition);
  }

  @Override
  public Condition coarsened(Condition condition) {
    return run.switches.coarsened(condition);
  }

  @Override
  public List<String> originalsOf(List<String> variables) {
    return variables.stream().map(origins::originalOf).toList();
  }

  /** A Makefile that lists one of this folder's own objects is another release of the driver. */
  @Override
  public boolean mayBeMeant(String name) {
    Set<String> own =
        run.workspace.makefileOf(run.folder.path()).map(this::objectsListedIn).orElse(Set.of());
    return Collections.disjoint(own, objectsListedIn(MakePaths.pathOf(name)));
  }

  private Set<String> objectsListedIn(String makefile) {
    return ParsedMakefile.at(run.workspace.tree, makefile)
        .assignments()
        .filter(assign -> assign.name().text().startsWith("obj-"))
        .flatMap(assign -> assign.value().words().stream().limit(1))
        .filter(
            word -> word.isLiteral() && word.text().endsWith(".o") && !word.text().contains("/"))
        .map(MakeText::text)
        .collect(Collectors.toSet());
  }

  @Override
  public boolean isUsers(String variable) {
    return origins.isGivenToMake(variable);
  }

  @Override
  public void noteDefault(String variable, String text) {
    origins.noteDefault(variable, text);
  }

  @Override
  public void noteMaybeAssigned(String glob) {
    origins.noteMaybeAssigned(glob);
  }

  @Override
  public Condition edited(String variable) {
    return origins.mayHaveOtherValue(variable)
        ? ofSwitch(new Allowance(Allowance.Kind.OTHER_VALUE, variable))
        : Condition.FALSE;
  }
}
