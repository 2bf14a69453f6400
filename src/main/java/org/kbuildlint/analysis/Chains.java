package org.kbuildlint.analysis;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.stream.Stream;
import org.kbuildlint.kbuild.Node;
import org.kbuildlint.kbuild.Node.Step;
import org.kbuildlint.kbuild.Variant;
import org.kbuildlint.kconfig.Possibility;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.make.Span;
import org.kbuildlint.make.Trail;
import org.kbuildlint.make.Unknowns;
import org.kbuildlint.make.Word;
import org.kbuildlint.source.Note;

/** Finds one way along which the build comes to a node. */
final class Chains {
  private final Variant variant;
  private final Feasibility feasibility;
  private final UnaryOperator<Condition> view;
  private final Set<Node> tried = new HashSet<>();
  private final List<Step> steps = new ArrayList<>();

  private Chains(Variant variant, Feasibility feasibility, UnaryOperator<Condition> view) {
    this.variant = variant;
    this.feasibility = feasibility;
    this.view = view;
  }

  /** The steps that some line names, from the top down; by the default goal where it has a way. */
  static List<Step> stepsTo(Node node, Variant variant, Feasibility feasibility) {
    Chains chain =
        new Chains(
            variant,
            feasibility,
            Stream.<UnaryOperator<Condition>>of(feasibility::byDefault, feasibility::asWritten)
                .filter(view -> feasibility.in(variant, view.apply(node.reach())) != Possibility.NO)
                .findFirst()
                .orElse(feasibility::generously));
    chain.climb(node, Condition.TRUE);
    return chain.steps;
  }

  /** The same as the lines to read. */
  static List<Note> linesTo(Node node, Variant variant, Feasibility feasibility) {
    return stepsTo(node, variant, feasibility).stream()
        .flatMap(step -> linesOf(step.word().trail(), step.word().text()))
        .distinct()
        .toList();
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
      if (feasibility.in(variant, view.apply(feasibility.both(step.from().reach(), rest)))
              != Possibility.NO
          && climb(step.from(), rest)) {
        if (step.word().trail() != null) {
          steps.add(step);
        }
        return true;
      }
    }
    return false;
  }

  /** The conditionals around the line that writes a word, and that line. */
  private static Stream<Note> linesOf(Trail trail, String word) {
    Span origin = trail.statementOf(word);
    Stream<Note> tests =
        trail.gates().stream()
            .filter(gate -> gate.span() != origin && !gate.condition().isTrue())
            .map(
                gate ->
                    new Note(
                        gate.span().location(),
                        (gate.isElse() ? "else, after " : "") + abridged(gate.span(), "")));
    return Stream.concat(tests, Stream.of(new Note(trail.locate(word), abridged(origin, word))));
  }

  private static String abridged(Span span, String word) {
    String line = String.join(" ", Word.split(span.text().replace("\\\n", " ")));
    return line.length() <= 100 || word.isEmpty()
        ? line
        : line.replaceFirst(
            "(?<=[=:] ).*", Matcher.quoteReplacement("... " + Unknowns.asGlob(word) + " ..."));
  }
}
