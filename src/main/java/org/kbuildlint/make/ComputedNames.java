package org.kbuildlint.make;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.apache.commons.lang3.StringUtils;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.make.syntax.Expr;
import org.kbuildlint.make.syntax.Statement;
import org.kbuildlint.make.value.Gate;
import org.kbuildlint.make.value.Site;
import org.kbuildlint.make.value.Unknowns;
import org.kbuildlint.make.value.Value;
import org.kbuildlint.make.value.Word;
import org.kbuildlint.source.Globs;
import org.kbuildlint.source.TreePaths;

/** Works out which variables an assignment sets, where its name holds references. */
final class ComputedNames {

  private ComputedNames() {}

  /** Gives each name that the assignment can have, with the context in which it has it. */
  static void forEach(
      Expander expander,
      Statement.Assign assign,
      Context context,
      BiConsumer<String, Context> action) {
    Expr name = assign.name().expr();
    if (name instanceof Expr.Literal literal && !Unknowns.isIn(literal.text())) {
      action.accept(literal.text(), context);
      return;
    }
    List<Expr> parts = name instanceof Expr.Sequence sequence ? sequence.parts() : List.of(name);
    int gateAt = parts.size() - 1;
    while (gateAt > 0
        && !(parts.get(gateAt - 1) instanceof Expr.Literal before && before.text().endsWith("-"))) {
      gateAt--;
    }
    List<String> variables =
        expander.namesRead(new Expr.Sequence(parts.subList(gateAt, parts.size())), context);
    List<Word> names = new ArrayList<>();
    for (Word spelt : expander.views.texts(expander.expand(name, context), context.condition())) {
      names.addAll(
          Unknowns.isIn(spelt.text()) ? guesses(expander, assign, spelt, context) : List.of(spelt));
    }
    ListConventions lists = expander.host.lists();
    boolean opens = lists.endings().isEmpty();
    Function<Condition, Context> within =
        condition ->
            behind(
                new Gate(assign.span(), false, condition, variables, context.statement().gate()),
                context);
    Map<Condition, Context> contexts = new HashMap<>();
    for (Word spelt : coarsened(names, assign, expander.host)) {
      String text = spelt.text().strip();
      opens |= lists.isList(text);
      action.accept(text, contexts.computeIfAbsent(spelt.condition(), within));
    }
    if (gateAt > 0 && !opens && !(parts.get(parts.size() - 1) instanceof Expr.Literal)) {
      Gate ghost = expander.ghosts.gate(context, Condition.FALSE, false, variables);
      Value starts = expander.expand(new Expr.Sequence(parts.subList(0, gateAt)), context);
      Map<Condition, Context> ghostly = new HashMap<>();
      for (Word list :
          coarsened(expander.views.texts(starts, ghost.condition()), assign, expander.host)) {
        action.accept(
            TreePaths.replaceEnd(list.text(), "-", lists.endings().get(0)),
            ghostly.computeIfAbsent(list.condition(), behind(ghost, context)::within));
      }
    }
  }

  /**
   * Many switches may pick one of many names, and each name's list would then hang on them all. To
   * append to more lists loses nothing. So the names that only a turned switch gives share one
   * condition, and their lists are alike.
   */
  private static List<Word> coarsened(List<Word> names, Statement.Assign assign, Host host) {
    if (assign.operator() != Statement.Operator.APPEND
        || names.stream()
                .map(name -> StringUtils.substringBeforeLast(name.text(), "-"))
                .distinct()
                .count()
            <= 2) {
      return names;
    }
    Predicate<Word> needsSwitch = name -> host.asWritten(name.condition()).isFalse();
    Condition any =
        Word.whenAny(
            names.stream()
                .filter(needsSwitch)
                .map(name -> new Word(name.text(), host.coarsened(name.condition()), null)));
    return names.stream()
        .map(
            name ->
                new Word(
                    name.text(),
                    needsSwitch.test(name) ? any : host.coarsened(name.condition()),
                    name.trail()))
        .toList();
  }

  private static Context behind(Gate gate, Context context) {
    return new Context(
        gate.condition(), context.time(), context.locals(), new Site(gate.span(), gate));
  }

  /** An unknown ending may be any that matters. Any other unknown name may be a list of units. */
  private static List<Word> guesses(
      Expander expander, Statement.Assign assign, Word name, Context context) {
    ListConventions lists = expander.host.lists();
    String glob = Unknowns.asGlob(name.text());
    String list = glob.substring(0, Math.max(0, glob.lastIndexOf('-')));
    if (glob.indexOf('-') < 0 || list.contains("*")) {
      // The parts of a composite are kept under a pattern, for the units whose names may match it.
      boolean holdsParts = list.contains("*") && lists.isList(glob);
      boolean mayHoldUnits =
          holdsParts
              ? !glob.endsWith(lists.partEnding()) && Globs.matches(list, lists.mainList())
              : glob.startsWith("*") || glob.contains("-");
      if (mayHoldUnits && assign.value().outlines(Map.of()).anyMatch(lists::listsSomething)) {
        expander.interpreter.noteGap(
            context.within(name.condition()),
            "the variable's name is unknown: " + expander.unknowns.reasonFor(name.text()));
      }
      if (!holdsParts && !glob.equals("*")) {
        expander.host.noteMaybeAssigned(glob);
      }
      return holdsParts ? List.of(name.withText(glob)) : List.of();
    }
    List<Word> names = new ArrayList<>();
    Condition rest = name.condition();
    for (String ending : lists.endings()) {
      Condition isIt = rest.and(expander.unknowns.equal(name.text(), list + ending));
      if (!isIt.isFalse()) {
        names.add(new Word(list + ending, isIt, null));
      }
      rest = rest.andNot(isIt);
    }
    return names;
  }
}
