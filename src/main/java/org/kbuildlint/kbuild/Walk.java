package org.kbuildlint.kbuild;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.kbuildlint.kbuild.Call.Callee;
import org.kbuildlint.kbuild.Call.Purpose;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.logic.LimitException;
import org.kbuildlint.logic.Restriction;
import org.kbuildlint.make.Environment;
import org.kbuildlint.make.Environment.Origin;
import org.kbuildlint.make.value.Span;
import org.kbuildlint.make.value.Value;
import org.kbuildlint.make.value.Word;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Problem;
import org.kbuildlint.source.TreePaths;

/** Goes through the build from its start, one run of make after another. */
final class Walk {
  /** Far more ways than a real build has to enter one folder; past it, a run is used again. */
  private static final int MAX_RUNS_A_FOLDER = 64;

  /** Callers that pass the same variables share a run. */
  private record Key(Callee callee, Environment environment) {}

  final Project project;
  final BuildGraph graph = new BuildGraph();
  final Conventions conventions;
  final Set<String> callersVariables;
  final Condition otherGoal;

  /** A switch, for a folder's lists where the build only ever asks the folder for other goals. */
  final Condition byHand;

  /** A ghost, for words that are listed where Kbuild never looks. */
  final Condition never;

  /** Takes every switch as the Makefiles set it. */
  final Restriction unedited =
      new Restriction(
          atom ->
              atom instanceof BuildAtom.Edited
                      || atom instanceof BuildAtom.Ghost ghost && ghost.isSwitch()
                  ? Restriction.Fate.FALSE
                  : Restriction.Fate.KEPT);

  /** The targets that some run has a recipe or parts for. */
  final Set<String> made = new HashSet<>();

  private final Workspace workspace;

  private Set<String> preludeNames;
  private final Map<Key, List<Run>> runs = new HashMap<>();
  private final Map<String, List<Run>> runsByFolder = new HashMap<>();
  private final List<Run> all = new ArrayList<>();
  private final List<Run> withLists = new ArrayList<>();
  private final Set<Run> calling = new LinkedHashSet<>();

  Walk(Project project) {
    this.project = project;
    workspace = project.workspace;

    conventions = new Conventions(project);
    callersVariables = project.dialect.callersVariables(project);
    graph.refusesDuplicateModules = conventions.refusesDuplicateModules;
    otherGoal = project.conditions.of(new BuildAtom.OtherGoal());
    byHand = project.conditions.of(new BuildAtom.Edited("MAKECMDGOALS"));
    never = project.conditions.of(new BuildAtom.Ghost(Span.ofFile(""), false, false));
  }

  BuildGraph run() {
    Run top =
        new Run(
            this,
            null,
            new Callee("", "Makefile", Map.of()),
            project.environment(),
            project.only.isEmpty() ? Condition.TRUE : project.where(variant -> true));
    top.isEntered = true;
    doubtOmittedArchitectures();
    all.add(top);
    graph.root.leadsTo(top.folder.entered, Condition.TRUE);
    graph.root.leadsTo(top.folder.linked, Condition.TRUE);
    guarded(top, () -> project.dialect.begin(top));
    drain(top);
    if (!project.dialect.isClosed()) {
      ModuleTree.enterAll(top);
    }
    // Only now are all the goals known that a folder is asked for.
    withLists.forEach(run -> guarded(run, () -> FolderNotes.take(run)));
    all.forEach(run -> run.gaps.noteStumbles());
    graph.absences.removeIf(this::isMadeElsewhere);
    graph.absences.removeIf(
        absence -> BuildTemplates.givesSource(workspace.tree, absence.lacking()));
    graph.scripts.putAll(workspace.scripts());
    new Reachability(new GhostSummary(project.conditions, never), this::giveUp).compute(graph);
    return graph;
  }

  /** An architecture that is not there may be the one that opens a gate, or lists a file. */
  private void doubtOmittedArchitectures() {
    if (project.dialect.isClosed() && workspace.tree.omits("arch")) {
      Problem problem =
          new Problem(
              Location.ofFile("arch"),
              "the sparse checkout omits a part of it, on which any file may depend");
      graph.doubts.add(new BuildGraph.Doubt(graph.root, Condition.TRUE, problem, "*", true));
    }
  }

  boolean hasEntered(String folder) {
    return runsByFolder.containsKey(folder);
  }

  boolean hasRead(String makefile) {
    return all.stream()
        .flatMap(run -> run.make.scripts().stream())
        .anyMatch(script -> script.path().equals(makefile));
  }

  /** An object listed in one folder may be made by the Makefile of another. */
  private boolean isMadeElsewhere(BuildGraph.Absence absence) {
    String stem = absence.lacking().replaceFirst("\\.o$", "");
    boolean isOwn = TreePaths.folderOf(stem).equals(absence.folder().path);
    return !isOwn && made.contains(stem + ".o")
        || made.contains(stem + ".c")
        || made.contains(stem + ".S");
  }

  private Condition giveUp(Node node, String reason) {
    Location place =
        node.in.stream()
            .map(step -> step.word().trail())
            .filter(Objects::nonNull)
            .map(trail -> trail.site().span().location())
            .findFirst()
            .orElse(Location.ofFile("Makefile"));
    graph.doubts.add(
        new BuildGraph.Doubt(graph.root, Condition.TRUE, new Problem(place, reason), "", true));
    return project.conditions.of(new BuildAtom.Edited(place.toString()));
  }

  /** Breadth first, so that a folder is entered with all the variants that its parent gives it. */
  void drain(Run start) {
    calling.add(start);
    while (!calling.isEmpty()) {
      Run caller = calling.iterator().next();
      calling.remove(caller);
      // A run that was only asked for a goal leaves the descent to one that was asked for the
      // folder.
      boolean defers =
          !caller.isEntered
              && runsByFolder.getOrDefault(caller.folder.path, List.of()).stream()
                  .anyMatch(other -> other.isEntered);
      List<Call> calls =
          caller.calls.stream()
              .filter(call -> !defers || call.from() != caller.folder.entered)
              .toList();
      caller.calls.removeIf(call -> !defers || call.from() != caller.folder.entered);
      Map<Callee, Condition> wanted = new HashMap<>();
      calls.forEach(
          call ->
              wanted.merge(
                  call.callee(),
                  project.architectures.codes.projection(
                      call.word().condition().and(caller.variants)),
                  Condition::or));
      calls.forEach(call -> guarded(caller, () -> start(caller, call, wanted.get(call.callee()))));
      if (!caller.top().calls.isEmpty()) {
        calling.add(caller.top());
      }
    }
  }

  private void guarded(Run run, Runnable work) {
    try {
      work.run();
    } catch (LimitException e) {
      run.gaps.noteLimit(run.folder.read, e.getMessage());
    }
  }

  private void start(Run caller, Call call, Condition variants) {
    Callee callee = call.callee();
    if (callee.script() == null && workspace.makefileOf(callee.obj()).isEmpty()) {
      if (call.purpose().isListed()
          && call.word().trail() != null
          && !caller.gaps.isOpaque(call.from(), call.word(), callee.obj())) {
        graph.absences.add(
            new BuildGraph.Absence(
                caller.folder,
                call.from(),
                call.word().withText(callee.obj() + "/"),
                callee.obj() + "/"));
        call.from().leadsTo(new Node(), call.word(), true);
      }
      return;
    }
    for (Run run : runsFor(caller, callee, variants)) {
      Word word = variants.implies(run.variants) ? call.word() : call.word().when(run.variants);
      link(caller, call, word, run.folder);
      run.isEntered |= call.goals().isEmpty();
      for (Word goal : run.targets == null ? List.<Word>of() : call.goals()) {
        guarded(
            run,
            () ->
                call.from()
                    .leadsTo(
                        run.targets.nodeOf(goal.text(), Role.EXTRA_TARGET),
                        word.condition().and(goal.condition())));
      }
      calling.add(run);
    }
  }

  private void link(Run caller, Call call, Word word, BuildGraph.Folder folder) {
    Purpose purpose = call.purpose();
    call.from()
        .leadsTo(call.goals().isEmpty() ? folder.entered : folder.read, word, purpose.isListed());
    if (purpose == Purpose.AS_CALLER) {
      caller.folder.linked.leadsTo(folder.linked, word, false);
      caller.folder.modular.leadsTo(folder.modular, word.condition());
      caller.folder.visited.leadsTo(folder.visited, word.condition());
    } else if (purpose == Purpose.VISITED) {
      call.from().leadsTo(folder.visited, word.condition());
    } else if (purpose == Purpose.MODULAR) {
      call.from().leadsTo(folder.modular, word.condition());
    } else if (call.goals().isEmpty()
        && (purpose == Purpose.BUILT_IN || purpose == Purpose.PLAIN_BUILT_IN)) {
      call.from().leadsTo(folder.linked, word, false);
    }
  }

  private List<Run> runsFor(Run caller, Callee callee, Condition variants) {
    for (Run ancestor = caller; ancestor != null; ancestor = ancestor.parent) {
      if (ancestor.callee.equals(callee)) {
        return List.of(ancestor);
      }
    }
    List<Run> known =
        runs.computeIfAbsent(new Key(callee, caller.make.exports()), absent -> new ArrayList<>(1));
    Condition uncovered = variants;
    for (Run run : known) {
      uncovered = uncovered.andNot(run.variants);
    }
    if (!uncovered.isFalse()) {
      List<Run> ofFolder =
          runsByFolder.computeIfAbsent(
              callee.script() == null ? callee.obj() : callee.script(),
              absent -> new ArrayList<>(1));
      if (ofFolder.size() == MAX_RUNS_A_FOLDER) {
        throw new LimitException(
            callee.obj() + "/ is entered in more than " + MAX_RUNS_A_FOLDER + " ways");
      }
      Run run = new Run(this, caller, callee, environmentFor(caller, callee), uncovered);
      known.add(run);
      ofFolder.add(run);
      all.add(run);
      guarded(run, () -> evaluate(run));
    }
    return known.stream().filter(run -> run.variants.meets(variants)).toList();
  }

  private Environment environmentFor(Run caller, Callee callee) {
    Map<String, Value> stage =
        callee.script() == null ? Map.of() : project.dialect.stage(callee.obj());
    Map<String, Value> passed = new HashMap<>();
    callee
        .variables()
        .forEach(
            (name, values) ->
                passed.put(
                    name,
                    values.stream()
                        .reduce(
                            Value.EMPTY,
                            (earlier, word) ->
                                Value.choice(word.condition(), Value.of(word.text()), earlier),
                            (left, right) -> right)));
    return caller
        .make
        .exports()
        .with(
            passed,
            caller.parent == null && !project.dialect.isClosed()
                ? Origin.ENVIRONMENT
                : Origin.COMMAND_LINE)
        .with(stage, Origin.FILE);
  }

  private void evaluate(Run run) {
    if (run.callee.script() != null) {
      run.make.set("obj", Value.of(run.callee.obj()));
      Beginning.followRules(run);
      return;
    }
    String makefile = workspace.makefileOf(run.folder.path).orElseThrow();
    prepareFolder(run, needsPrelude(makefile));
    run.make.read(makefile, Condition.TRUE);
    readLists(run);
  }

  /** Most Makefiles are plain lists, and shorter than the helpers that Kbuild reads before them. */
  private boolean needsPrelude(String makefile) {
    try {
      if (preludeNames == null) {
        preludeNames = new HashSet<>();
        for (String file : conventions.prelude) {
          workspace.script(file).ifPresent(script -> preludeNames.addAll(script.assignedNames()));
        }
      }
      return workspace.script(makefile).filter(script -> !script.mayRead(preludeNames)).isEmpty();
    } catch (IOException reportedWhenRead) {
      return true;
    }
  }

  void prepareFolder(Run run, boolean withPrelude) {
    String path = run.folder.path;
    Value place =
        Value.of(
            project.dialect.isClosed() ? path.isEmpty() ? "." : path : Workspace.absolute(path));
    List.of("obj", "src").forEach(name -> run.make.set(name, place));
    FolderLists.EMPTIED.forEach(list -> run.make.set(list, Value.EMPTY));
    if (withPrelude) {
      conventions.prelude.forEach(file -> run.make.read(file, Condition.TRUE));
    }
  }

  void readLists(Run run) {
    run.readRules(conventions.rules);
    new FolderLists(run).read();
    run.offerTargets();
    withLists.add(run);
  }
}
