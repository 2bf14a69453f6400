package org.kbuildlint.analysis.conditions;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.kbuildlint.kbuild.graph.Node;
import org.kbuildlint.kbuild.graph.Node.Step;
import org.kbuildlint.kbuild.project.Variant;
import org.kbuildlint.kconfig.solve.Possibility;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.make.syntax.Statement;
import org.kbuildlint.make.value.Gate;
import org.kbuildlint.make.value.Span;
import org.kbuildlint.make.value.Unknowns;
import org.kbuildlint.make.value.Word;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Note;

/** Finds one way along which the build comes to a node. */
public final class Chains {
  /** A line of a Makefile as evidence: its text, and the variables that it reads. */
  private record MakefileLine(String message, List<String> variables) implements Note.Claim {
    static MakefileLine of(Span span, String message) {
      return new MakefileLine(
          message, Statement.at(span).stream().flatMap(Statement::variables).toList());
    }
  }

  private final Feasibility feasibility;
  private final Predicate<Condition> mayHold;
  private final Set<Node> tried = new HashSet<>();
  private final List<Step> steps = new ArrayList<>();

  private Chains(Feasibility feasibility, Predicate<Condition> mayHold) {
    this.feasibility = feasibility;
    this.mayHold = mayHold;
  }

  /** The variables that one of the {@link #linesTo} reads. */
  public static Stream<String> variablesOf(Note line) {
    return line.claim() instanceof MakefileLine claim ? claim.variables.stream() : Stream.empty();
  }

  /** The steps that some line names, from the top down; by the default goal where it has a way. */
  public static List<Step> stepsTo(Node node, Variant variant, Feasibility feasibility) {
    UnaryOperator<Condition> chosen =
        Stream.<UnaryOperator<Condition>>of(feasibility::byDefault, feasibility::asWritten)
            .filter(view -> feasibility.in(variant, view.apply(node.reach())) != Possibility.NO)
            .findFirst()
            .orElse(feasibility::generously);
    return stepsTo(
        node,
        feasibility,
        condition -> feasibility.in(variant, chosen.apply(condition)) != Possibility.NO);
  }

  /** The same along a way whose condition passes a test. */
  public static List<Step> stepsTo(
      Node node, Feasibility feasibility, Predicate<Condition> mayHold) {
    Chains chain = new Chains(feasibility, mayHold);
    chain.climb(node, Condition.TRUE);
    return chain.steps;
  }

  /** The same as lines to read. They leave out how the top Makefile's rules come to its lists. */
  public static List<Note> linesTo(Node node, Variant variant, Feasibility feasibility) {
    List<Step> steps = stepsTo(node, variant, feasibility);
    Feasibility own = feasibility.limitedTo(List.of(variant));
    Predicate<Condition> always =
        condition -> variant.restrict(feasibility.byDefault(condition)).isTrue();
    int firstList =
        IntStream.range(0, steps.size())
            .filter(i -> steps.get(i).lists() || steps.get(i).to().isFolder())
            .findFirst()
            .orElse(0);
    Map<Location, Note> lines = new LinkedHashMap<>();
    for (int i = 0; i < steps.size(); i++) {
      Step step = steps.get(i);
      boolean isPreamble = firstList > 0 && i <= firstList;
      if (i >= firstList || !always.test(step.word().condition())) {
        linesOf(
                step.word(),
                own.gatesOf(step).stream()
                    .filter(gate -> !isPreamble || !always.test(gate.condition())))
            .forEach(
                note ->
                    lines.putIfAbsent(
                        Location.ofLine(note.location().path(), note.location().line()), note));
      }
    }
    return List.copyOf(lines.values());
  }

  /** Steps that a list names are tried first: they say more than Kbuild's own links. */
  private boolean climb(Node node, Condition below) {
    if (node.in().isEmpty()) {
      return node.reach().isTrue();
    }
    for (Step step :
        tried.add(node)
            ? node.in().stream()
                .sorted(Comparator.comparing(one -> one.word().trail() == null))
                .toList()
            : List.<Step>of()) {
      Condition rest = feasibility.both(below, step.word().condition());
      if (mayHold.test(feasibility.both(step.from().reach(), rest)) && climb(step.from(), rest)) {
        if (step.word().trail() != null) {
          steps.add(step);
        }
        return true;
      }
    }
    return false;
  }

  /** The conditionals around the line that writes a word, and that line. */
  private static Stream<Note> linesOf(Word word, Stream<Gate> gates) {
    Span origin = word.statement();
    Stream<Note> tests =
        gates
            .filter(gate -> gate.span() != origin && !gate.condition().isTrue())
            .map(
                gate ->
                    new Note(
                        gate.span().location(),
                        MakefileLine.of(
                            gate.span(),
                            (gate.isElse() ? "else, after " : "") + abridged(gate.span(), ""))));
    return Stream.concat(
        tests,
        Stream.of(
            new Note(word.location(), MakefileLine.of(origin, abridged(origin, word.text())))));
  }

  /** A statement on one line. Of a long one, only the start and the word are kept. */
  public static String abridged(Span span, String word) {
    String line = String.join(" ", Word.split(span.text().replace("\\\n", " ")));
    int head = StringUtils.indexOfAny(line, "= ", ": ");
    return line.length() <= 100 || word.isEmpty() || head < 0
        ? line
        : line.substring(0, head + 2) + "... " + Unknowns.asGlob(word) + " ...";
  }
}
