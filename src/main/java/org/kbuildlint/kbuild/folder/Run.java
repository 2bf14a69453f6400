package org.kbuildlint.kbuild.folder;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.kbuildlint.kbuild.dialect.MakePaths;
import org.kbuildlint.kbuild.graph.BuildGraph;
import org.kbuildlint.kbuild.graph.BuildGraph.Folder;
import org.kbuildlint.kbuild.graph.Node;
import org.kbuildlint.kbuild.graph.Role;
import org.kbuildlint.kbuild.project.BuildContext;
import org.kbuildlint.kbuild.project.PatternRule;
import org.kbuildlint.kbuild.project.Switches;
import org.kbuildlint.kbuild.project.Workspace;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.logic.LimitException;
import org.kbuildlint.make.Environment;
import org.kbuildlint.make.Make;
import org.kbuildlint.make.syntax.ParsedMakefile;
import org.kbuildlint.make.syntax.Statement;
import org.kbuildlint.make.value.Unknowns;
import org.kbuildlint.make.value.Value;
import org.kbuildlint.make.value.Word;
import org.kbuildlint.source.TreePaths;

/**
 * One run of make within the build: the top one, a folder's, or a helper script's. It turns a
 * {@link Request} into a {@link Summary}, with conditions, unknown pieces and a budget of its own.
 * So a limit costs only the run that reaches it, and runs can be evaluated side by side.
 */
public final class Run {
  final BuildContext build;
  final Workspace workspace;
  final Folder folder;
  final Unknowns unknowns;
  final Switches switches;
  final boolean followsSwitches;
  final Make make;
  final SubMakes subMakes = new SubMakes(this);
  final Gaps gaps = new Gaps(this);
  final Recipes recipes = new Recipes(this);
  final ListedNames listed = new ListedNames(this);
  final List<Word> builtIn = new ArrayList<>();
  final List<Word> modules = new ArrayList<>();
  final List<BuildGraph.Composite> composites = new ArrayList<>();

  /** What has been found since the last summary was handed out. */
  Summary found = Summary.draft();

  RuleBook rules;
  Targets targets;
  private final Request request;

  private Condition aborted = Condition.FALSE;
  private final RunHost host;
  private boolean hasLists;
  boolean hasReachedLimit;

  /** A run that has read its Makefiles, and what it has found. */
  public record Evaluated(Run run, Summary summary) {}

  private Run(BuildContext build, Request request, boolean followsSwitches) {
    this.build = build;
    this.request = request;
    this.followsSwitches = followsSwitches;
    workspace = build.project.workspace;
    unknowns = build.project.newRun(request.name());
    switches = new Switches(unknowns.conditions());
    folder = new Folder(isFolder() ? path() : "", request.caller().map(Request.Caller::folder));
    host = new RunHost(this);
    make =
        new Make(
            host,
            unknowns,
            request.environment(build.project),
            unknowns.conditions().own(request.variants()));
    // They stay empty if reading the Makefiles goes past a limit.
    takeStock(List.of());
  }

  /**
   * Reads the Makefiles, and follows what the default goal and the lists need. If that goes past a
   * limit, it tries again with the switches as the tree sets them. What they could have built is
   * then unknown.
   */
  public static Evaluated evaluate(BuildContext build, Request request) {
    Run exact = new Run(build, request, true);
    Evaluated first = new Evaluated(exact, exact.evaluate());
    if (!exact.isCutShort() || !exact.host.hasMetSwitch) {
      return first;
    }
    Run coarse = new Run(build, request, false);
    coarse.gaps.noteDoubt(
        coarse.folder.read(),
        "it has too many switches to follow, so their other values may build more",
        false);
    Summary summary = coarse.evaluate();
    return coarse.isCutShort() ? first : new Evaluated(coarse, summary);
  }

  private boolean isCutShort() {
    return hasReachedLimit || make.hasReachedLimit();
  }

  private Summary evaluate() {
    return summaryOf(
        () -> {
          if (isTop()) {
            TopMakefile.start(this);
          } else if (request.callee() instanceof Call.OfMakefile makefile) {
            make.set("obj", Value.of(makefile.stage()));
            Goals.followRules(this);
          } else {
            String makefile = workspace.makefileOf(folder.path()).orElseThrow();
            prepareFolder(build.needsPrelude(makefile));
            make.read(makefile, Condition.TRUE);
            readLists();
          }
        });
  }

  /** The node of a goal, and what following it has added. */
  public record Answer(Node target, Summary summary) {}

  /** The goal is in the project's pieces. */
  public Answer follow(String goal) {
    Node target = new Node();
    return new Answer(
        target,
        summaryOf(
            () ->
                target.leadsTo(
                    targets.nodeOf(unknowns.adopt(goal, build.project.unknowns), Role.EXTRA_TARGET),
                    Condition.TRUE)));
  }

  /** A word of this run, in the pieces and conditions that every run can read. */
  public Word shared(Word word) {
    return build.project.unknowns.adopt(word, unknowns);
  }

  /** What entering folders from the top adds, for a build that starts elsewhere. */
  public Summary enterFromTop(Word path, Map<String, List<Word>> variables) {
    Map<String, List<Word>> own = new TreeMap<>();
    variables.forEach(
        (name, values) ->
            own.put(
                name,
                values.stream()
                    .map(value -> unknowns.adopt(value, build.project.unknowns))
                    .toList()));
    return summaryOf(
        () -> listed.enter(folder.entered(), path, own, List.of(), Call.Purpose.BUILT_IN));
  }

  /** The doubt that remains if the descent cannot start what this run calls. */
  public Summary giveUp(String reason) {
    return summaryOf(() -> gaps.noteLimit(folder.read(), reason));
  }

  /** What the Makefiles say in the end, once all goals are known and all that the build makes. */
  public BuildGraph.Contents contents(Set<String> made) {
    List<BuildGraph.Flags> flags = new ArrayList<>();
    List<BuildGraph.RetiredFlags> retired = new ArrayList<>();
    List<BuildGraph.Overwrite> overwrites = new ArrayList<>();
    if (hasLists) {
      guarded(
          () -> {
            flags.addAll(FolderFlags.of(this, made));
            retired.addAll(RetiredFlagVariables.in(this));
            overwrites.addAll(new Overwrites(this).find());
          });
    }
    return new BuildGraph.Contents(
        make.scripts(),
        aborted,
        builtIn,
        modules,
        composites,
        flags,
        retired,
        overwrites,
        SectionCollectionFlags.in(this));
  }

  /** The gaps. They come last, since each question to this run or to one below may show more. */
  public Summary finish() {
    return summaryOf(gaps::noteGapsOfMake);
  }

  public Request request() {
    return request;
  }

  public Folder folder() {
    return folder;
  }

  /** The request for a sub-make that this run starts. */
  public Request requestFor(String name, Call.Callee callee, Condition variants) {
    return new Request(
        name,
        callee,
        exports(),
        variants,
        Optional.of(
            new Request.Caller(
                folder,
                variable -> unknowns.conditions().using(() -> sets(variable)),
                variable ->
                    unknowns.conditions().using(() -> assignmentsTo(variable).toList()).stream())));
  }

  /** Equal for runs that hand the same variables on. */
  public Environment exports() {
    return unknowns.conditions().using(make::exports);
  }

  public boolean hasRead(String makefile) {
    return make.scripts().stream().anyMatch(script -> script.path().equals(makefile));
  }

  private Summary summaryOf(Runnable work) {
    guarded(work);
    Summary summary = found;
    found = Summary.draft();
    return summary;
  }

  private void guarded(Runnable work) {
    unknowns
        .conditions()
        .using(
            () -> {
              try {
                work.run();
              } catch (LimitException e) {
                gaps.noteLimit(folder.read(), e.getMessage());
              }
              return this;
            });
  }

  /** Whether a line that this run or one above it reads sets the variable. */
  boolean sets(String variable) {
    return make.names().contains(variable)
        || make.scripts().stream().anyMatch(script -> script.assignedNames().contains(variable))
        || request.caller().filter(caller -> caller.sets().test(variable)).isPresent();
  }

  /**
   * The lines that set the variable by its plain name, in the Makefiles that this run or one above
   * it reads.
   */
  Stream<Statement.Assign> assignmentsTo(String variable) {
    return Stream.concat(
        make.scripts().stream()
            .filter(script -> script.assignedNames().contains(variable))
            .flatMap(ParsedMakefile::assignments)
            .filter(assign -> assign.name().text().equals(variable)),
        request.caller().stream().flatMap(caller -> caller.assignmentsTo().apply(variable)));
  }

  /** The Makefiles that it has read, without those that Kbuild reads before each folder's. */
  Stream<ParsedMakefile> ownMakefiles() {
    return make.scripts().stream()
        .filter(script -> !build.conventions.prelude.contains(script.path()));
  }

  /** The path of its folder, or else of its Makefile. */
  String path() {
    return request.callee().path();
  }

  boolean isTop() {
    return request.caller().isEmpty();
  }

  boolean isFolder() {
    return request.callee() instanceof Call.InFolder;
  }

  private String stage() {
    return request.callee() instanceof Call.OfMakefile makefile ? makefile.stage() : "";
  }

  /** A script such as modpost's works on what the build left behind, and lists no unit. */
  boolean isHelper() {
    return !isTop() && !isFolder() && stage().isEmpty();
  }

  boolean compilesItself() {
    return isTop() && workspace.dialect.compilesAtTop();
  }

  /** A stage builds each folder below a folder of the stage's own name. */
  String withoutStage(String obj) {
    return !stage().isEmpty() && obj.startsWith(stage() + "/")
        ? obj.substring(stage().length() + 1)
        : obj;
  }

  void prepareFolder(boolean withPrelude) {
    Value place = Value.of(workspace.dialect.placeOf(folder.path()));
    List.of("obj", "src").forEach(name -> make.set(name, place));
    FolderLists.EMPTIED.forEach(list -> make.set(list, Value.EMPTY));
    if (withPrelude) {
      build.conventions.prelude.forEach(file -> make.read(file, Condition.TRUE));
    }
  }

  void readLists() {
    readRules(build.conventions.rules);
    new FolderLists(this).read();
    Goals.offer(this);
    hasLists = true;
    make.findSelfReferences(name -> FolderFlags.isReadByKbuild(name, workspace.dialect));
  }

  void useSource(Node from, Word word, String source, Role role) {
    found.sources().add(new Summary.SourceStep(from, word, source, role));
  }

  /** Notes a word that seems to have a source of the folder built, and does not. */
  void noteIneffective(Word word, String source, String flaw) {
    if (word.trail() != null) {
      found
          .ineffectiveEntries()
          .add(new BuildGraph.IneffectiveEntry(word, TreePaths.normalize(inFolder(source)), flaw));
    }
  }

  /** A name from one of the folder's lists, as rules spell it. */
  String inFolder(String name) {
    return MakePaths.relative(folder.path().isEmpty() ? name : folder.path() + "/" + name);
  }

  /** Takes stock of the rules, once the Makefiles have been read. */
  void readRules(List<PatternRule> shared) {
    takeStock(shared);
    aborted = make.aborted();
    if (!isHelper()) {
      new Placements(this).read();
    }
    for (Make.AbsentInclude include : make.absentIncludes()) {
      Word file = include.file();
      aborted =
          include.optional()
              ? aborted
              : aborted.or(
                  file.condition().andNot(rules.obtainable(MakePaths.relative(file.text()))));
      gaps.noteAbsent(include);
    }
  }

  private void takeStock(List<PatternRule> shared) {
    rules = new RuleBook(make, workspace, shared, folder.path());
    targets = new Targets(this, rules);
  }
}
