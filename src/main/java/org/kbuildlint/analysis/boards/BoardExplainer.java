package org.kbuildlint.analysis.boards;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.FileArchitectures;
import org.kbuildlint.analysis.SubtreeView;
import org.kbuildlint.analysis.blocks.LineConditions;
import org.kbuildlint.analysis.blocks.LineExplainer;
import org.kbuildlint.analysis.conditions.Chains;
import org.kbuildlint.analysis.conditions.Explanation;
import org.kbuildlint.analysis.conditions.Explanation.Reason;
import org.kbuildlint.analysis.explain.Explainer;
import org.kbuildlint.kbuild.graph.Node;
import org.kbuildlint.kbuild.graph.Role;
import org.kbuildlint.kconfig.board.Resolution;
import org.kbuildlint.kconfig.model.Setting;
import org.kbuildlint.kconfig.model.SymbolAtom;
import org.kbuildlint.kconfig.solve.Possibility;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.preprocessor.Outline;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.Lazy;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Note;

/**
 * Says why a board has a file or an option, or else what keeps it out and what would bring it in.
 */
public final class BoardExplainer {
  private static final int MAX_NAMED_SETTINGS = 3;
  private static final int MAX_NOTES = 10;

  private final Analysis analysis;
  private final SubtreeView subtree;
  private final Board board;
  private final Resolution resolution;
  private final Predicate<String> isOutside;
  private final String prefix;
  private final Supplier<BoardFiles> files;
  private final Supplier<LineConditions> lines;

  public BoardExplainer(Analysis analysis, Board board) {
    this.analysis = analysis.whole();
    this.subtree = analysis.subtree();
    this.board = board;
    resolution = board.resolve().honoured();
    isOutside = analysis.project().outsideSymbolsOn(resolution::valueOf);
    prefix = analysis.project().dialect().prefix();
    files = Lazy.of(() -> new BoardFiles(new IncludeSteps(analysis), board));
    lines = Lazy.of(() -> new LineConditions(analysis));
  }

  /** Nothing if no setting has a say: no configuration of the board's architecture would do. */
  public Optional<Explanation> explain(String subject) {
    Optional<String> source = Explainer.sourceNamed(analysis.tree(), subtree.inTree(subject));
    String name = subject.startsWith(prefix) ? subject.substring(prefix.length()) : subject;
    Optional<Explanation> answer = source.isPresent() ? file(source.get()) : symbol(name);
    return answer.map(explanation -> explanation.withNotes(subtree::shown));
  }

  /** What is known of one file or line, and why. */
  public record Answer(Certainty certainty, Explanation explanation) {}

  public Board board() {
    return board;
  }

  /** For a file of any kind that has a class, or for a line. Only C's conditionals are decided. */
  public Answer answerFor(Location given) {
    String path =
        Explainer.sourceNamed(analysis.tree(), subtree.inTree(given.path()))
            .orElseThrow(() -> Explainer.noSource(given.path(), analysis.tree()));
    Certainty certainty = certaintyOf(path);
    Explanation ofFile =
        file(path)
            .orElseGet(
                () ->
                    new Explanation(
                        false, path + " is not compiled for " + board.name(), List.of()));
    Answer answer =
        given.isWholeFile() || !FileKind.isCode(path)
            ? new Answer(
                given.isWholeFile() || certainty == Certainty.NO ? certainty : Certainty.MAYBE,
                ofFile)
            : line(
                given, LineExplainer.checked(analysis.tree(), subtree, given), certainty, ofFile);
    return new Answer(answer.certainty, answer.explanation.withNotes(subtree::shown));
  }

  private Answer line(Location given, Location line, Certainty ofFile, Explanation file) {
    String not = given + " is not compiled for " + board.name();
    if (ofFile == Certainty.NO) {
      return new Answer(ofFile, new Explanation(false, not + ", nor is its file", file.reasons()));
    }
    boolean hasBlocks = Outline.of(analysis.tree(), line.path()).flaw().isEmpty();
    Optional<Note> obstacle =
        hasBlocks && !isForHost(line.path())
            ? lines.get().obstacleTo(line, this::mayMeet)
            : Optional.empty();
    if (obstacle.isPresent()) {
      return new Answer(
          Certainty.NO, new Explanation(false, not, reasons("", List.of(obstacle.get()))));
    }
    boolean isSure = hasBlocks && lines.get().isSure(line, this::mayMeet);
    String verdict =
        isSure
            ? given
                + " is compiled for "
                + board.name()
                + (ofFile == Certainty.YES ? "" : ", if its file is")
            : given
                + " may be compiled for "
                + board.name()
                + ": the configuration alone does not decide the macros there";
    return new Answer(
        isSure ? ofFile : Certainty.MAYBE,
        new Explanation(
            true, verdict, reasons("", hasBlocks ? lines.get().turnsTo(line) : List.of())));
  }

  private boolean isForHost(String path) {
    return compilations(path).stream()
        .anyMatch(node -> node.role() == Role.HOST_PROGRAM && mayMeet(node.reach()));
  }

  /** Includes are followed only if the Makefiles do not settle it. */
  private Certainty certaintyOf(String path) {
    List<Node> nodes = compilations(path).stream().filter(node -> mayMeet(node.reach())).toList();
    if (nodes.stream().anyMatch(node -> !mayMeet(node.reach().not()))) {
      return Certainty.YES;
    }
    return isOnlyUnit(path)
        ? nodes.isEmpty() ? Certainty.NO : Certainty.MAYBE
        : files.get().of(path, true);
  }

  private boolean isOnlyUnit(String path) {
    return LineConditions.isOnlyUnit(analysis, path)
        && analysis.doubtsAbout(path).findAny().isEmpty();
  }

  /** Whether a plain make of the board may meet a condition of the build. */
  public boolean mayMeet(Condition condition) {
    return resolution.mayHold(isOutside).test(onBoard(condition));
  }

  private Condition onBoard(Condition condition) {
    return board.variant().narrow(analysis.feasibility().byDefault(condition));
  }

  private List<Node> compilations(String path) {
    return analysis.graph().nodesOf(path).stream()
        .filter(node -> node.role() != Role.PREREQUISITE && !onBoard(node.reach()).isFalse())
        .toList();
  }

  private Optional<Explanation> file(String path) {
    List<Node> nodes = compilations(path);
    Condition listed = nodes.stream().map(Node::reach).reduce(Condition.FALSE, Condition::or);
    Certainty certainty = certaintyOf(path);
    String start =
        path + (certainty == Certainty.YES ? " is" : " may be") + " compiled for " + board.name();
    if (mayMeet(listed)) {
      List<String> symbols =
          symbolsOf(onBoard(listed))
              .filter(name -> !resolution.valueOf(name).orElse("n").equals("n"))
              .toList();
      return Optional.of(
          new Explanation(
              true,
              start
                  + (certainty == Certainty.YES
                      ? ""
                      : ", if the toolchain and the headers allow it"),
              reasons(
                  "",
                  Stream.concat(linesTo(nodes).stream(), resolution.reasonsFor(symbols).stream())
                      .toList())));
    }
    if (certainty != Certainty.NO) {
      return Optional.of(unlisted(path, start));
    }
    List<Note> closed = isOnlyUnit(path) ? List.of() : files.get().usage().obstaclesTo(path);
    if (nodes.isEmpty() && (!closed.isEmpty() || !FileKind.isSource(path))) {
      return Optional.of(
          new Explanation(
              false,
              path
                  + " is not compiled for "
                  + board.name()
                  + ": nothing that is compiled there includes it",
              reasons("", closed.stream().limit(MAX_NOTES).toList())));
    }
    return leftOut(
        path,
        nodes,
        onBoard(
            nodes.isEmpty() ? new FileArchitectures(analysis).whenUsedByDefault(path) : listed));
  }

  /** For a file that the board may use, though no list has it compiled. */
  private Explanation unlisted(String path, String start) {
    Usage usage = files.get().usage();
    List<Note> chain =
        usage.chainTo(path).stream()
            .flatMap(
                file ->
                    Stream.ofNullable(usage.includedAt().get(file))
                        .map(
                            line ->
                                new Note(
                                    line,
                                    (certaintyOf(file) == Certainty.YES
                                            ? "includes "
                                            : "may include ")
                                        + file)))
            .limit(MAX_NOTES)
            .toList();
    return chain.isEmpty()
        ? new Explanation(true, start, reasons("", analysis.groundsFor(path).stream().toList()))
        : new Explanation(true, start + ", as a part of another file", reasons("", chain));
  }

  private Optional<Explanation> leftOut(String path, List<Node> nodes, Condition condition) {
    if (resolution.mayHold(isOutside).test(condition)) {
      return Optional.empty();
    }
    return leastChange(condition)
        .map(
            change -> {
              Resolution changed = resolution.with(change);
              List<String> obstacles =
                  symbolsOf(condition)
                      .filter(name -> !resolution.valueOf(name).equals(changed.valueOf(name)))
                      .toList();
              Stream<Note> lines =
                  linesTo(nodes).stream()
                      .filter(
                          line ->
                              obstacles.stream()
                                  .anyMatch(
                                      name ->
                                          Chains.variablesOf(line)
                                              .anyMatch((prefix + name)::equals)));
              String states =
                  obstacles.stream()
                      .limit(MAX_NAMED_SETTINGS)
                      .map(this::stateOf)
                      .collect(Collectors.joining(", "));
              return keptOut(
                  path
                      + " is not compiled for "
                      + board.name()
                      + (states.isEmpty() ? "" : ": " + states),
                  Stream.concat(lines, whyEach(obstacles)).toList(),
                  change);
            });
  }

  private List<Note> linesTo(List<Node> nodes) {
    return nodes.stream()
        .filter(node -> analysis.feasibility().in(board.variant(), node.reach()) != Possibility.NO)
        .findFirst()
        .map(node -> Chains.linesTo(node, board.variant(), analysis.feasibility()))
        .orElse(List.of());
  }

  private static Stream<String> symbolsOf(Condition condition) {
    return condition.atoms().stream().map(atom -> ((SymbolAtom) atom).symbol()).distinct().sorted();
  }

  private Optional<Explanation> symbol(String name) {
    if (!board.variant().model().declares(name)) {
      return Optional.empty();
    }
    Optional<String> value = resolution.valueOf(name);
    if (value.isEmpty()) {
      return Optional.of(
          new Explanation(
              true,
              "the value of " + prefix + name + " on " + board.name() + " hangs on the toolchain",
              reasons("", board.variant().model().notesOn(name))));
    }
    String verdict = stateOf(name) + " on " + board.name();
    List<Note> notes = whyEach(List.of(name)).toList();
    if (!value.get().equals("n")) {
      return Optional.of(new Explanation(true, verdict, reasons("", notes)));
    }
    return leastChange(onBoard(analysis.project().conditions().of(new SymbolAtom.Enabled(name))))
        .map(change -> keptOut(verdict, notes, change));
  }

  private String stateOf(String name) {
    return prefix
        + name
        + " is "
        + resolution
            .valueOf(name)
            .map(value -> value.isEmpty() ? "empty" : value)
            .orElse("not known");
  }

  /** A line that asks in vain comes first, since it is what the user has come about. */
  private Stream<Note> whyEach(List<String> names) {
    Stream<Note> vain =
        board.defconfig().settings().stream()
            .filter(setting -> names.contains(setting.symbol()))
            .flatMap(setting -> resolution.lossOf(setting).stream())
            .map(
                loss ->
                    new Note(
                        loss.setting().location(),
                        loss.setting().line(prefix) + " " + loss.outcome() + ": " + loss.reason()));
    return Stream.concat(vain, resolution.reasonsFor(names).stream());
  }

  private Optional<List<Setting>> leastChange(Condition goal) {
    return resolution.leastChange(
        analysis.feasibility().spaceOf(board.variant()),
        goal,
        isOutside,
        board.files().get(board.files().size() - 1));
  }

  private Explanation keptOut(String verdict, List<Note> notes, List<Setting> change) {
    List<Note> edits =
        change.stream()
            .map(
                line ->
                    new Note(
                        line.location(),
                        (line.location().isWholeFile() ? "add " : "change to ")
                            + line.line(prefix)))
            .toList();
    return new Explanation(
        false,
        verdict,
        Stream.concat(
                reasons("", notes).stream(),
                reasons("the least change that brings it in", edits).stream())
            .toList());
  }

  private static List<Reason> reasons(String heading, List<Note> notes) {
    return notes.isEmpty() ? List.of() : List.of(new Reason(List.of(), heading, notes));
  }
}
