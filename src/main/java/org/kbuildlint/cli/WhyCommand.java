package org.kbuildlint.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.FileClass;
import org.kbuildlint.analysis.UsageException;
import org.kbuildlint.analysis.blocks.LineExplainer;
import org.kbuildlint.analysis.boards.Board;
import org.kbuildlint.analysis.boards.BoardExplainer;
import org.kbuildlint.analysis.boards.Boards;
import org.kbuildlint.analysis.conditions.Explanation;
import org.kbuildlint.analysis.explain.Explainer;
import org.kbuildlint.cli.formats.BlameText;
import org.kbuildlint.history.Death;
import org.kbuildlint.history.DeathSearch;
import org.kbuildlint.history.Replay;
import org.kbuildlint.intent.Guesses;
import org.kbuildlint.preprocessor.CodeLine;
import org.kbuildlint.rules.baseline.Scope;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Note;
import org.kbuildlint.source.Printable;
import org.kbuildlint.source.Problem;
import org.kbuildlint.source.git.Repository;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "why",
    description =
        "Shows the Makefile lines that build a file, or why it is never built. Also explains a line of a file, or a Kconfig symbol.",
    footer =
        "%nExamples:%n  kbuildlint why drivers/misc/ntsync.c%n  kbuildlint why drivers/misc/ntsync.c --blame%n  kbuildlint why CONFIG_SMP --arch arm%n  kbuildlint why --patch fix.patch --board arch/arm/configs/imx_v6_v7_defconfig")
final class WhyCommand extends TreeCommand {
  enum Format {
    TEXT,
    JSON
  }

  @Parameters(
      paramLabel = "FILE[:LINE]|CONFIG_X",
      description =
          "What to explain: sources, headers, device trees, lines of such files, objects, or Kconfig symbols.")
  private List<String> subjects = List.of();

  @Option(
      names = "--patch",
      paramLabel = "FILE",
      description =
          "Ask about the lines that this patch changes. The patch need not be applied. Use - for standard input.")
  private Optional<Path> patch = Optional.empty();

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = "text (default) or json. json needs a board.")
  private Format format = Format.TEXT;

  @Option(names = "--arch", paramLabel = "A", description = "Only this architecture.")
  private Optional<String> architecture = Optional.empty();

  @Option(
      names = "--blame",
      description =
          "For a file that is never built, also find the commit that took it out of the build.")
  private boolean blames;

  @Mixin private BoardOption boards;

  private final Set<FileKind> kinds = EnumSet.of(FileKind.SOURCE);
  private final Set<Problem> problems = new TreeSet<>();

  /** By the one architecture that it is about, if any. */
  private final Map<Optional<String>, Analysis> analyses = new HashMap<>();

  @Override
  boolean printsMessages() {
    return format == Format.TEXT;
  }

  /** Exits with 0 if at least one subject can be built. */
  @Override
  int run() {
    if (subjects.isEmpty() == patch.isEmpty()) {
      throw new UsageException("name files, lines or symbols, or else give --patch");
    }
    if (blames) {
      return blame();
    }
    List<Location> places =
        patch.isPresent() ? placesOfPatch() : subjects.stream().map(this::placeOf).toList();
    places.stream()
        .flatMap(place -> Explainer.sourceNamed(tree, place.path()).stream())
        .forEach(file -> kinds.add(FileKind.of(file)));
    Analysis.prepareToFollow(tree, kinds);
    use(boards, architecture);
    boolean isTable = patch.isPresent() || format == Format.JSON;
    boolean isBuilt = false;
    if (boards.isGiven() || isTable && !settings.analysis().boards().isEmpty()) {
      isBuilt = onBoards(places, isTable);
    } else if (format == Format.JSON) {
      throw new UsageException(
          "--format json needs boards: give --board, or set sonar.kbuild.boards");
    } else {
      for (Location place : patch.isPresent() ? firstOfEachRun(places) : places) {
        isBuilt |= patch.isPresent() ? onTreeOrOpen(place) : onTree(place);
      }
    }
    warn(List.copyOf(problems));
    return isBuilt ? 0 : Main.NO;
  }

  /** A symbol or an object stands in the place of a file. */
  private Location placeOf(String subject) {
    return LineRequests.lineIn(subject, this).orElseGet(() -> Location.ofFile(inTree(subject)));
  }

  /** Those in the files that the build may read. A build file counts as a whole. */
  private List<Location> placesOfPatch() {
    List<Location> places =
        PatchFile.read(patch.orElseThrow(), tree).placesIn(tree, CodeLine::isConditional).stream()
            .filter(
                place ->
                    FileKind.of(place.path()) != FileKind.OTHER
                        || !Guesses.isDocumentOrData(place.path()))
            .map(
                place ->
                    FileKind.CLASSED.contains(FileKind.of(place.path()))
                        ? place
                        : Location.ofFile(place.path()))
            .distinct()
            .toList();
    if (places.isEmpty()) {
      warn("the patch changes nothing but documents");
    }
    return places;
  }

  /** The first of each run of lines. */
  private List<Location> firstOfEachRun(List<Location> places) {
    Set<Location> all = Set.copyOf(places);
    return places.stream()
        .filter(
            place ->
                place.line() <= 1 || !all.contains(Location.ofLine(place.path(), place.line() - 1)))
        .toList();
  }

  /** A patch may touch a file that is not followed, and that is no answer of "no". */
  private boolean onTreeOrOpen(Location place) {
    if (Explainer.sourceNamed(tree, place.path()).isPresent()) {
      return onTree(place);
    }
    print(out(), BoardAnswers.open(place, "the build", tree), List.of());
    return true;
  }

  private Analysis analysisOf(Optional<String> only) {
    return analyses.computeIfAbsent(only, this::analyseBuild).following(kinds);
  }

  private int blame() {
    if (architecture.isPresent() || boards.isGiven()) {
      throw new UsageException(
          "--blame is about all architectures and boards at once; leave out --arch and --board");
    }
    if (subjects.size() != 1 || format == Format.JSON) {
      throw new UsageException("--blame takes one file, and answers in text");
    }
    String subject = subjects.get(0);
    String source =
        Explainer.sourceNamed(tree, inTree(subject))
            .orElseThrow(() -> Explainer.noSource(subject, tree));
    if (!FileKind.isSource(source)) {
      throw new UsageException("--blame follows only .c and .S files");
    }
    Repository repository = new Repository(tree);
    Analysis analysis = analyseTree();
    Explanation explanation = new Explainer(analysis, architecture).explain(source);
    print(out(), explanation, analysis.architectures());
    FileClass fileClass = analysis.classes().getOrDefault(source, FileClass.OUTSIDE);
    if (fileClass.isNeverBuilt()) {
      out().flush();
      Replay replay =
          new Replay(
              tree, new Scope(project, tree, kernel, settings, List.of()), analysis.subtree());
      List<Location> evidence =
          explanation.reasons().stream()
              .flatMap(reason -> reason.notes().stream())
              .map(Note::location)
              .toList();
      Death death =
          new DeathSearch(repository, replay, progress(), analysis, source, evidence).find();
      BlameText.of(source, death).forEach(out()::println);
    } else {
      out()
          .println(
              "no commit is to blame, since its class is "
                  + fileClass.key()
                  + ", not dead or orphan");
    }
    warn(analysis.problems());
    return explanation.possible() ? 0 : Main.NO;
  }

  /** Returns whether at least one of the boards builds one of the places. */
  private boolean onBoards(List<Location> places, boolean isTable) {
    Analysis analysis = analysisOf(Boards.sharedArchitecture(settings.analysis().boards()));
    List<Board> all = Boards.of(analysis);
    List<BoardExplainer> explainers =
        all.stream().map(board -> new BoardExplainer(analysis, board)).toList();
    boolean isBuilt = false;
    if (isTable) {
      isBuilt = printAnswers(places, explainers);
    } else {
      for (Location place : places) {
        isBuilt |=
            place.isWholeFile()
                ? explain(place, explainers)
                : printAnswers(List.of(place), explainers);
      }
    }
    problems.addAll(analysis.problemsOn(all.stream().map(Board::variant).distinct().toList()));
    return isBuilt;
  }

  /** Where no setting would bring the subject into a board, the whole tree has the answer. */
  private boolean explain(Location subject, List<BoardExplainer> explainers) {
    boolean isShipped = false;
    List<Board> unanswered = new ArrayList<>();
    for (BoardExplainer explainer : explainers) {
      Optional<Explanation> answer = explainer.explain(subject.path());
      answer.ifPresentOrElse(
          given -> print(out(), given, List.of()), () -> unanswered.add(explainer.board()));
      isShipped |= answer.filter(Explanation::possible).isPresent();
    }
    for (String name :
        unanswered.stream().map(board -> board.variant().name()).distinct().toList()) {
      onTree(subject, Optional.of(name).filter(given -> !given.isEmpty()));
    }
    unanswered.forEach(
        board ->
            out()
                .println(
                    Printable.of(
                        "no change of settings is known to bring it into a plain make of "
                            + board.name())));
    return isShipped;
  }

  private boolean printAnswers(List<Location> places, List<BoardExplainer> explainers) {
    BoardAnswers answers =
        new BoardAnswers(tree, explainers, places, patch.isPresent() || format == Format.JSON);
    if (format == Format.JSON) {
      answers.printJson(out(), settings.redactionOfResults());
    } else {
      answers.printText(out(), patch.isPresent());
    }
    return answers.isAnyCompiled();
  }

  /** The preprocessor's conditionals are followed in C and assembly alone. */
  private boolean onTree(Location subject) {
    if (subject.isWholeFile()
        || Set.of(FileKind.RUST, FileKind.DEVICE_TREE).contains(FileKind.of(subject.path()))) {
      return onTree(subject, architecture);
    }
    Analysis analysis = analysisOf(architecture).following(Set.of(FileKind.SOURCE));
    Optional<Explanation> compiled = new LineExplainer(analysis, architecture).ifCompiled(subject);
    Analysis last =
        compiled.isPresent()
            ? analysis
            : analysisOf(Optional.empty()).following(Set.of(FileKind.SOURCE));
    Explanation answer =
        compiled.orElseGet(() -> new LineExplainer(last, architecture).otherwise(subject));
    print(out(), answer, last.architectures());
    problems.addAll(last.problems());
    return answer.possible();
  }

  /** One architecture is analysed first, and the others only if they may change the answer. */
  private boolean onTree(Location subject, Optional<String> architecture) {
    Analysis own = analysisOf(architecture);
    Optional<Explanation> settled =
        architecture.flatMap(name -> new Explainer(own, architecture).ifSettled(subject.path()));
    Analysis analysis = settled.isPresent() ? own : analysisOf(Optional.empty());
    Explanation explanation =
        settled.orElseGet(() -> new Explainer(analysis, architecture).explain(subject.path()));
    print(out(), explanation, analysis.architectures());
    problems.addAll(analysis.problemsOn(analysis.variantsOf(architecture)));
    return explanation.possible();
  }

  static void print(PrintWriter out, Explanation explanation, List<String> architectures) {
    out.println(Printable.of(explanation.verdict()));
    for (Explanation.Reason reason : explanation.reasons()) {
      String where =
          reason.architectures().isEmpty()
              ? ""
              : reason.architectures().equals(architectures) && architectures.size() > 1
                  ? "on every architecture"
                  : "on " + String.join(", ", reason.architectures());
      String heading =
          where + (where.isEmpty() || reason.summary().isEmpty() ? "" : ", ") + reason.summary();
      if (!heading.isEmpty()) {
        out.println(Printable.of(heading) + ":");
      }
      reason
          .notes()
          .forEach(
              note -> out.println(Printable.of("  " + note.location() + ": " + note.message())));
    }
  }
}
