package org.kbuildlint.cli;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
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
import org.kbuildlint.rules.baseline.Scope;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Note;
import org.kbuildlint.source.Printable;
import org.kbuildlint.source.git.Repository;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "why",
    description = "Shows the build lines that build a file, or the proof that nothing does.",
    footer =
        "%nExamples:%n  kbuildlint why drivers/misc/ntsync.c%n  kbuildlint why drivers/misc/ntsync.c --blame%n  kbuildlint why CONFIG_SMP --arch arm")
final class WhyCommand extends TreeCommand {
  @Parameters(
      paramLabel = "FILE[:LINE]|CONFIG_X",
      description = "A source, its object, a line of a source or header, or a symbol.")
  private String subject;

  @Option(names = "--arch", paramLabel = "A", description = "Only this architecture.")
  private Optional<String> architecture = Optional.empty();

  @Option(
      names = "--blame",
      description = "Also find the commit since which a dead or orphaned file has not been built.")
  private boolean blames;

  @Mixin private BoardOption boards;

  @Override
  boolean printsMessages() {
    return true;
  }

  @Override
  int run() {
    if (blames) {
      return blame();
    }
    Optional<Location> line = LineRequests.lineIn(subject, this);
    if (line.isPresent()) {
      boolean isCompiled =
          boards.isGiven()
              ? onBoards(line.get())
              : new LineRequests(this, architecture).explain(line.get());
      return isCompiled ? 0 : Main.NO;
    }
    return boards.isGiven() ? onBoards() : onTree(architecture) ? 0 : Main.NO;
  }

  private int blame() {
    if (architecture.isPresent() || boards.isGiven()) {
      throw new UsageException(
          "--blame is about all architectures and boards at once; leave out --arch and --board");
    }
    String source =
        Explainer.sourceNamed(tree, inTree(subject))
            .orElseThrow(() -> Explainer.noSource(subject, tree));
    Repository repository = new Repository(tree);
    Analysis analysis = analyseTree();
    Explanation explanation = new Explainer(analysis, architecture).explain(source);
    print(out(), explanation, analysis.architectures());
    FileClass fileClass = analysis.classes().getOrDefault(source, FileClass.OUTSIDE);
    if (fileClass.isNeverBuilt()) {
      out().flush();
      Replay replay = new Replay(tree, new Scope(project, tree, kernel, settings, List.of()));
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

  /** Returns 0 if at least one of the boards builds the subject. */
  private int onBoards() {
    use(boards, architecture);
    Analysis analysis = analyseBoards();
    boolean isShipped = false;
    List<Board> unanswered = new ArrayList<>();
    for (Board board : Boards.of(analysis)) {
      Optional<Explanation> answer = new BoardExplainer(analysis, board).explain(inTree(subject));
      answer.ifPresentOrElse(given -> print(out(), given, List.of()), () -> unanswered.add(board));
      isShipped |= answer.filter(Explanation::possible).isPresent();
    }
    for (String name :
        unanswered.stream().map(board -> board.variant().name()).distinct().toList()) {
      onTree(Optional.of(name).filter(given -> !given.isEmpty()));
    }
    unanswered.forEach(
        board ->
            out()
                .println(
                    Printable.of(
                        "no change of settings is known to bring it into a plain make of "
                            + board.name())));
    if (unanswered.isEmpty()) {
      warnOfBoards(analysis);
    }
    return isShipped ? 0 : Main.NO;
  }

  private boolean onBoards(Location line) {
    use(boards, architecture);
    Analysis analysis = analyseBoards();
    List<Explanation> answers =
        Boards.of(analysis).stream()
            .map(board -> new LineExplainer(analysis, Optional.empty()).onBoard(line, board))
            .toList();
    answers.forEach(answer -> print(out(), answer, List.of()));
    warnOfBoards(analysis);
    return answers.stream().anyMatch(Explanation::possible);
  }

  private void warnOfBoards(Analysis analysis) {
    warn(analysis.problemsOn(Boards.of(analysis).stream().map(Board::variant).distinct().toList()));
  }

  private boolean onTree(Optional<String> architecture) {
    Analysis analysis = analyseBuild(architecture);
    Optional<Explanation> settled =
        architecture.isEmpty()
            ? Optional.empty()
            : new Explainer(analysis, architecture).ifSettled(inTree(subject));
    if (settled.isEmpty() && architecture.isPresent()) {
      analysis = analyseBuild(Optional.empty());
    }
    Explainer explainer = new Explainer(analysis, architecture);
    Explanation explanation = settled.orElseGet(() -> explainer.explain(inTree(subject)));
    print(out(), explanation, analysis.architectures());
    warn(analysis.problemsOn(analysis.variantsOf(architecture)));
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
