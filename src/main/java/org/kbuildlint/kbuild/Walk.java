package org.kbuildlint.kbuild;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.kbuildlint.kbuild.dialect.BuildTemplates;
import org.kbuildlint.kbuild.dialect.PathPattern;
import org.kbuildlint.kbuild.folder.Call;
import org.kbuildlint.kbuild.folder.Request;
import org.kbuildlint.kbuild.folder.Run;
import org.kbuildlint.kbuild.folder.Summary;
import org.kbuildlint.kbuild.graph.BuildGraph;
import org.kbuildlint.kbuild.graph.BuildGraph.Folder;
import org.kbuildlint.kbuild.graph.Node;
import org.kbuildlint.kbuild.project.BuildContext;
import org.kbuildlint.kbuild.project.Project;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.logic.LimitException;
import org.kbuildlint.make.Environment;
import org.kbuildlint.make.value.Word;
import org.kbuildlint.source.DeepStack;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Problem;
import org.kbuildlint.source.TreePaths;

/** The descent: starts one run of make after another, and joins their summaries to a graph. */
public final class Walk {
  /** Picks the order in which runs that do not wait for each other are evaluated. */
  public interface Order {
    Order AS_LISTED = runs -> {};

    void arrange(List<?> runs);
  }

  /** Far more ways than a real build has to enter one folder. */
  private static final int MAX_RUNS_A_FOLDER = 64;

  /** Callers that pass the same variables share a run. */
  private record Key(Call.Callee callee, Environment environment) {}

  /** A run, and how far the descent has come with it. */
  private static final class Visit {
    final Request request;
    final Optional<Visit> caller;

    /** The sub-makes that have been found, and not yet started. */
    final List<Call> calls = new ArrayList<>();

    /** Whether some caller asks for its default goal. */
    boolean isEntered;

    private Run.@Nullable Evaluated evaluated;

    Visit(Request request, Optional<Visit> caller) {
      this.request = request;
      this.caller = caller;
    }

    Run.Evaluated evaluated() {
      return Objects.requireNonNull(evaluated);
    }

    Run run() {
      return evaluated().run();
    }
  }

  /** A call, with the runs that serve it in these variants. */
  private record Served(Visit caller, Call call, Condition variants, List<Visit> visits) {}

  final BuildContext build;
  final BuildGraph graph;
  private final Project project;
  private final Order order;
  private final Visit top;
  private final Set<String> made = new HashSet<>();
  private final Set<PathPattern> placed = new HashSet<>();
  private final Map<Key, List<Visit>> byKey = new HashMap<>();
  private final Map<String, List<Visit>> byPath = new HashMap<>();
  private final List<Visit> all = new ArrayList<>();
  private final Set<Visit> calling = new LinkedHashSet<>();

  private Walk(Project project, Order order) {
    this.project = project;
    this.order = order;
    build = new BuildContext(project);
    graph = new BuildGraph(build.conventions.refusesDuplicateModules);
    top = new Visit(Request.ofTop(project), Optional.empty());
  }

  /** Evaluates the Makefiles, for all variants and configurations at once. */
  public static BuildGraph through(Project project, Order order) {
    return new Walk(project, order).run();
  }

  private BuildGraph run() {
    top.isEntered = true;
    all.add(top);
    doubtOmittedArchitectures();
    evaluate(List.of(top));
    graph.root().leadsTo(top.run().folder().entered(), Condition.TRUE);
    graph.root().leadsTo(top.run().folder().linked(), Condition.TRUE);
    drain();
    if (!project.dialect().isClosed()) {
      new ModuleTree(this).enterAll();
    }
    List<BuildGraph.Contents> contents = DeepStack.map(all, visit -> visit.run().contents(made));
    IntStream.range(0, all.size())
        .forEach(i -> graph.add(all.get(i).run().folder(), contents.get(i)));
    all.forEach(visit -> merge(visit, visit.run().finish()));
    graph.absences().removeIf(absence -> isMadeElsewhere(absence) || isPlaced(absence));
    graph
        .absences()
        .removeIf(absence -> BuildTemplates.givesSource(project.workspace.tree, absence.lacking()));
    graph.scripts().putAll(project.workspace.scripts());
    graph.close(project.conditions(), build.never);
    return graph;
  }

  private void merge(Visit visit, Summary summary) {
    summary
        .sources()
        .forEach(
            use -> use.from().leadsTo(graph.source(use.source(), use.role()), use.word(), false));
    summary
        .calls()
        .forEach(
            call -> guarded(visit, () -> visit.calls.add(call.withWords(visit.run()::shared))));
    graph.absences().addAll(summary.absences());
    graph.doubts().addAll(summary.doubts());
    graph.stops().addAll(summary.stops());
    placed.addAll(summary.placed());
    graph.ineffectiveEntries().addAll(summary.ineffectiveEntries());
    graph.foreignFolders().addAll(summary.foreignFolders());
    made.addAll(summary.made());
    summary.topGoals().forEach(goal -> ask(top, goal.from(), visit.run().shared(goal.word())));
  }

  private void ask(Visit visit, Node from, Word goal) {
    Run.Answer answer = visit.run().follow(goal.text());
    from.leadsTo(answer.target(), goal.condition());
    merge(visit, answer.summary());
  }

  /** An architecture that is not there may be the one that opens a gate, or lists a file. */
  private void doubtOmittedArchitectures() {
    if (project.dialect().isClosed() && project.workspace.tree.omits("arch")) {
      doubt(
          PathPattern.below(""),
          new Problem(
              Location.ofFile("arch"),
              "the sparse checkout omits a part of it, on which any file may depend"),
          true);
    }
  }

  void doubt(PathPattern files, Problem problem, boolean isFault) {
    graph.doubts().add(new BuildGraph.Doubt(graph.root(), Condition.TRUE, problem, files, isFault));
  }

  /** Has the top of the build enter a module's folder, at the next {@link #drain}. */
  void enter(Word folder, Map<String, List<Word>> variables) {
    merge(top, top.run().enterFromTop(folder, variables));
  }

  boolean hasEntered(String folder) {
    return byPath.containsKey(folder);
  }

  boolean hasRead(String makefile) {
    return all.stream().anyMatch(visit -> visit.run().hasRead(makefile));
  }

  /** An object listed in one folder may be made by the Makefile of another. */
  private boolean isMadeElsewhere(BuildGraph.Absence absence) {
    String stem = TreePaths.replaceEnd(absence.lacking(), ".o", "");
    boolean isOwn = TreePaths.folderOf(stem).equals(absence.folder().path());
    return !isOwn && made.contains(stem + ".o")
        || made.contains(stem + ".c")
        || made.contains(stem + ".S");
  }

  /** Whether a command may put the object, its source or an absent folder above it in place. */
  private boolean isPlaced(BuildGraph.Absence absence) {
    String path = TreePaths.normalize(absence.lacking());
    return Stream.concat(
            TreePaths.upFrom(path).filter(above -> !project.workspace.tree.isFolder(above)),
            Stream.of(".c", ".S").map(suffix -> TreePaths.replaceEnd(path, ".o", suffix)))
        .anyMatch(name -> placed.stream().anyMatch(pattern -> pattern.matches(name)));
  }

  /**
   * Starts the sub-makes that are due. Breadth first, so that a folder is entered with all the
   * variants that its parent gives it.
   */
  void drain() {
    calling.add(top);
    while (!calling.isEmpty()) {
      List<Visit> callers = List.copyOf(calling);
      calling.clear();
      int known = all.size();
      List<Served> served = new ArrayList<>();
      callers.forEach(caller -> plan(caller, served));
      evaluate(List.copyOf(all.subList(known, all.size())));
      served.forEach(
          one -> guarded(one.caller, () -> one.visits.forEach(visit -> join(one, visit))));
      if (!top.calls.isEmpty()) {
        calling.add(top);
      }
    }
  }

  /** Finds or requests the runs that serve a caller's sub-makes. */
  private void plan(Visit caller, List<Served> served) {
    Folder folder = caller.run().folder();
    // A run that was only asked for a goal leaves the descent to one that was asked for the folder.
    boolean defers =
        !caller.isEntered
            && byPath.getOrDefault(folder.path(), List.of()).stream()
                .anyMatch(other -> other.isEntered);
    Predicate<Call> isDue = call -> !defers || call.from() != folder.entered();
    List<Call> calls = caller.calls.stream().filter(isDue).toList();
    caller.calls.removeIf(isDue);
    Map<Call.Callee, Condition> wanted = new HashMap<>();
    for (Call call : calls) {
      wanted.merge(
          call.callee(),
          project.variantsMeeting(call.word().condition()).and(caller.request.variants()),
          Condition::or);
    }
    for (Call call : calls) {
      Condition variants = wanted.getOrDefault(call.callee(), Condition.FALSE);
      guarded(
          caller,
          () ->
              served.add(
                  new Served(caller, call, variants, visitsFor(caller, call.callee(), variants))));
    }
  }

  /** Evaluates runs on all the cores, and takes their summaries in the order of the list. */
  private void evaluate(List<Visit> visits) {
    List<Visit> arranged = new ArrayList<>(visits);
    order.arrange(arranged);
    DeepStack.map(arranged, visit -> visit.evaluated = Run.evaluate(build, visit.request));
    visits.forEach(visit -> merge(visit, visit.evaluated().summary()));
  }

  private void guarded(Visit visit, Runnable work) {
    try {
      work.run();
    } catch (LimitException e) {
      merge(visit, visit.run().giveUp(e.getMessage()));
    }
  }

  private void join(Served served, Visit visit) {
    Folder caller = served.caller.run().folder();
    Call call = served.call;
    Condition variants = visit.request.variants();
    Word word = served.variants.implies(variants) ? call.word() : call.word().when(variants);
    Folder folder = visit.run().folder();
    boolean isForDefault = call.goals().isEmpty();
    call.from()
        .leadsTo(isForDefault ? folder.entered() : folder.read(), word, call.purpose().isListed());
    switch (call.purpose()) {
      case AS_CALLER -> caller.passOn(folder, word);
      case VISITED -> call.from().leadsTo(folder.visited(), word.condition());
      case MODULAR -> call.from().leadsTo(folder.modular(), word.condition());
      case BUILT_IN, PLAIN_BUILT_IN ->
          call.from().leadsTo(folder.linked(), word.when(Condition.of(isForDefault)), false);
      default -> {}
    }
    visit.isEntered |= isForDefault;
    call.goals().forEach(goal -> ask(visit, call.from(), goal.when(word.condition())));
    calling.add(visit);
  }

  private List<Visit> visitsFor(Visit caller, Call.Callee callee, Condition variants) {
    for (Optional<Visit> above = Optional.of(caller);
        above.isPresent();
        above = above.get().caller) {
      if (above.get().request.callee().equals(callee)) {
        return List.of(above.get());
      }
    }
    List<Visit> known =
        byKey.computeIfAbsent(
            new Key(callee, caller.run().exports()), absent -> new ArrayList<>(1));
    Condition uncovered = variants;
    for (Visit visit : known) {
      uncovered = uncovered.andNot(visit.request.variants());
    }
    if (!uncovered.isFalse()) {
      List<Visit> ofPath = byPath.computeIfAbsent(callee.path(), absent -> new ArrayList<>(1));
      if (ofPath.size() == MAX_RUNS_A_FOLDER) {
        throw new LimitException(
            callee.path() + "/ is entered in more than " + MAX_RUNS_A_FOLDER + " ways");
      }
      Visit visit =
          new Visit(
              caller.run().requestFor(callee.path() + " " + all.size(), callee, uncovered),
              Optional.of(caller));
      List.of(known, ofPath, all).forEach(visits -> visits.add(visit));
    }
    return known.stream().filter(visit -> visit.request.variants().meets(variants)).toList();
  }
}
