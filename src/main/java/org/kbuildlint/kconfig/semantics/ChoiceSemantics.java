package org.kbuildlint.kconfig.semantics;

import static org.kbuildlint.kconfig.semantics.Semantics.FALSE;
import static org.kbuildlint.kconfig.semantics.Semantics.TRUE;

import java.util.HashMap;
import java.util.Map;
import org.kbuildlint.kconfig.model.Entry;
import org.kbuildlint.kconfig.model.Symbol;
import org.kbuildlint.kconfig.model.Symbol.Line;
import org.kbuildlint.kconfig.syntax.Statement;
import org.kbuildlint.kconfig.syntax.Type;

/** How {@code conf} settles a choice: its mode, and which member it picks. */
final class ChoiceSemantics {
  private final Semantics logic;
  private final Map<Symbol, Map<Symbol, Integer>> picks = new HashMap<>();

  ChoiceSemantics(Semantics logic) {
    this.logic = logic;
  }

  /** Whether the entry is a choice whose value limits what stands inside it. */
  boolean hasMode(Entry entry) {
    return entry.statement().kind == Statement.Kind.CHOICE && hasMode(entry.defined());
  }

  private boolean hasMode(Symbol choice) {
    return logic.assumptions.model.generation.choicesHaveModes()
        || choice.type() == Type.TRISTATE
        || choice.is(Statement.Flag.OPTIONAL);
  }

  /** In mode y one member is on, in mode m any number are modules, and in mode n none. */
  Tri modeOf(Symbol choice) {
    if (!hasMode(choice)) {
      return Tri.Y;
    }
    Tri visible = logic.visibility(choice);
    Tri least = choice.is(Statement.Flag.OPTIONAL) ? Tri.N : Tri.M;
    return logic.narrow(
        choice, logic.min(visible, logic.max(least, logic.userValue(choice.name, choice))));
  }

  Tri memberValue(Symbol choice, Symbol member) {
    Tri visible = visibility(choice, member);
    if (visible.isN()) {
      return hasMode(choice) ? logic.plainValue(member, visible) : Tri.N;
    }
    Tri picked = Tri.bool(picksOf(choice).getOrDefault(member, FALSE));
    if (visible.isY()) {
      return picked;
    }
    Tri lessVisible = member.type() == Type.BOOL ? Tri.N : new Tri(visible.on(), FALSE);
    return logic.choose(
        visible.yes(), picked, hasMode(choice) ? logic.plainValue(member, lessVisible) : Tri.N);
  }

  private Tri visibility(Symbol choice, Symbol member) {
    Tri visible = logic.visibility(member);
    if (choice.type() != Type.TRISTATE) {
      return visible;
    }
    int isSingle = logic.valueOf(choice).yes();
    if (member.type() == Type.BOOL) {
      return logic.min(visible, Tri.bool(isSingle));
    }
    // What can only be a module cannot be the one member that is built in.
    return new Tri(logic.choose(isSingle, visible.yes(), visible.on()), visible.yes());
  }

  /** The user's pick if it is visible, else the first default that is, else the first member. */
  private Map<Symbol, Integer> picksOf(Symbol choice) {
    Map<Symbol, Integer> known = picks.get(choice);
    if (known != null) {
      return known;
    }
    Map<Symbol, Integer> picked = new HashMap<>();
    picks.put(choice, picked);
    Map<Symbol, Integer> visible = new HashMap<>();
    choice.members().forEach(member -> visible.put(member, visibility(choice, member).on()));
    int undecided = TRUE;
    for (Symbol member : choice.members()) {
      int asked = logic.and(logic.isSet(member), logic.userValue(member.name, member).yes());
      undecided =
          offer(picked, member, logic.and(asked, visible.getOrDefault(member, FALSE)), undecided);
    }
    for (Line line : choice.defaults()) {
      Symbol member = logic.assumptions.model.find(line.property().value().toString());
      if (member != null && visible.containsKey(member) && undecided != FALSE) {
        undecided =
            offer(
                picked,
                member,
                logic.and(logic.applies(line).on(), visible.getOrDefault(member, FALSE)),
                undecided);
      }
    }
    for (Symbol member : choice.members()) {
      undecided = offer(picked, member, visible.getOrDefault(member, FALSE), undecided);
    }
    logic.noteRivals(picked.values());
    return picked;
  }

  private int offer(Map<Symbol, Integer> picked, Symbol member, int eligible, int undecided) {
    picked.merge(member, logic.and(undecided, eligible), logic::or);
    return logic.and(undecided, -eligible);
  }
}
