package org.kbuildlint.kconfig.semantics;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.kbuildlint.kconfig.model.Entry;
import org.kbuildlint.kconfig.model.Symbol;
import org.kbuildlint.kconfig.model.Symbol.Line;
import org.kbuildlint.kconfig.model.SymbolAtom;
import org.kbuildlint.kconfig.syntax.Expr;
import org.kbuildlint.kconfig.syntax.Property;
import org.kbuildlint.kconfig.syntax.Type;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.logic.SatSolver;

/**
 * How {@code conf} computes the value of a bool or tristate, written once for any kind of truth
 * value: plain ones, ones that may be unknown, and a solver's literals. A truth value is an int,
 * and its negative is its negation. Values are computed on demand, so a question touches only the
 * slice of the model that bears on it.
 */
public abstract class Semantics {
  public static final int TRUE = SatSolver.TRUE;
  public static final int FALSE = SatSolver.FALSE;

  private static final Tri IN_PROGRESS = new Tri(0, 0);

  public final ModelAssumptions assumptions;
  public final TextSemantics texts = new TextSemantics(this);
  private final ChoiceSemantics choices = new ChoiceSemantics(this);
  private final LegacySelectRules legacySelects = new LegacySelectRules(this);
  private final SparseValues values;
  private final SparseValues dependencies;

  @SuppressWarnings("this-escape") // Its helpers only keep the reference.
  public Semantics(ModelAssumptions assumptions) {
    this.assumptions = assumptions;
    values = new SparseValues(assumptions.model.table.capacity());
    dependencies = new SparseValues(assumptions.model.entries().size());
  }

  public abstract int and(int left, int right);

  /** What the user asks of the named symbol. */
  public abstract Tri userValue(String name, @Nullable Symbol symbol);

  /** Whether the user asks anything of it, or leaves it to its default. */
  public abstract int isSet(Symbol symbol);

  /** The text that the user, or a command, would give the symbol: each with when it does. */
  public abstract Map<String, Integer> userText(Symbol symbol);

  /** The outcome of a toolchain test. */
  public abstract int probe(String key);

  /** What a symbol is taken to be inside its own definition, which {@code conf} rejects. */
  public abstract Tri circular();

  /** A line's effect, where a subclass may step in. */
  public Tri effect(Line line, Supplier<Tri> value) {
    return value.get();
  }

  /** Tells a subclass that no two of these truth values can be true at once. */
  public void noteRivals(Collection<Integer> truths) {}

  public final int or(int left, int right) {
    return -and(-left, -right);
  }

  public final int choose(int test, int then, int otherwise) {
    return then == otherwise && (then == TRUE || then == FALSE)
        ? then
        : or(and(test, then), and(-test, otherwise));
  }

  public final Tri choose(int test, Tri then, Tri otherwise) {
    return new Tri(
        choose(test, then.on(), otherwise.on()), choose(test, then.yes(), otherwise.yes()));
  }

  final Tri min(Tri left, Tri right) {
    if (left.isY() || right.isN()) {
      return right;
    }
    return right.isY() || left.isN()
        ? left
        : new Tri(and(left.on(), right.on()), and(left.yes(), right.yes()));
  }

  final Tri max(Tri left, Tri right) {
    if (left.isN() || right.isY()) {
      return right;
    }
    return right.isN() || left.isY()
        ? left
        : new Tri(or(left.on(), right.on()), or(left.yes(), right.yes()));
  }

  public Tri valueOf(String name) {
    Symbol symbol = assumptions.model.find(name);
    if (symbol != null) {
      return valueOf(symbol);
    }
    return assumptions.isFree(name, false) ? userValue(name, null) : Tri.N;
  }

  public final Tri valueOf(Symbol symbol) {
    Tri value = values.get(symbol.index);
    if (value == null) {
      values.put(symbol.index, IN_PROGRESS);
      value = compute(symbol);
      values.put(symbol.index, value);
    }
    return value == IN_PROGRESS ? circular() : value;
  }

  /** Whether some question has needed the symbol's value. */
  public final boolean isInSlice(Symbol symbol) {
    return values.get(symbol.index) != null;
  }

  public Tri compute(Symbol symbol) {
    if (!symbol.type().isSwitch()) {
      return Tri.N;
    }
    if (assumptions.isFree(symbol.name, true)) {
      return narrow(symbol, userValue(symbol.name, symbol));
    }
    if (symbol.isChoice()) {
      return choices.modeOf(symbol);
    }
    return symbol.choice() != null
        ? choices.memberValue(symbol.choice(), symbol)
        : plainValue(symbol, visibility(symbol));
  }

  /** The value of a symbol that no choice decides. */
  final Tri plainValue(Symbol symbol, Tri visible) {
    int byUser = visible.isN() ? FALSE : and(visible.on(), isSet(symbol));
    Tri asked = byUser == FALSE ? Tri.N : min(userValue(symbol.name, symbol), visible);
    Tri value = byUser == TRUE ? asked : choose(byUser, asked, defaultOf(symbol));
    if (!value.isY() && symbol.choice() == null && !symbol.selectors().isEmpty()) {
      value = max(value, narrow(symbol, forced(symbol)));
    }
    return narrow(symbol, legacySelects.raisedByImply(symbol, value));
  }

  /** A bool has no m, and neither has a tristate while modules are off. */
  public final Tri narrow(Symbol symbol, Tri value) {
    if (value.isN() || value.isY()) {
      return value;
    }
    int keepsM = symbol.type() == Type.TRISTATE ? modules() : FALSE;
    return keepsM == FALSE
        ? Tri.bool(value.on())
        : new Tri(value.on(), or(value.yes(), and(value.on(), -keepsM)));
  }

  public final int modules() {
    return assumptions.model.modules() == null
        ? valueOf("MODULES").on()
        : valueOf(assumptions.model.modules()).on();
  }

  public final Tri visibility(Symbol symbol) {
    Tri visible = symbol.isTransitional() ? Tri.Y : Tri.N;
    for (Line prompt : symbol.prompts()) {
      Tri shown = applies(prompt);
      for (Entry menu = prompt.entry().parent();
          menu != null && !shown.isN();
          menu = menu.parent()) {
        shown = restrict(shown, menu, Property.Kind.VISIBLE);
      }
      visible = max(visible, shown);
    }
    return narrow(symbol, visible);
  }

  /** How far a line's own condition and its entry's dependencies let it apply. */
  public final Tri applies(Line line) {
    Tri inherited = dependenciesOf(line.entry());
    Expr condition = line.property().condition();
    return inherited.isN() || condition == Expr.Constant.YES
        ? inherited
        : min(inherited, effect(line, () -> evaluate(condition, true)));
  }

  private Tri restrict(Tri value, Entry entry, Property.Kind kind) {
    Tri result = value;
    for (Property property : entry.statement().properties) {
      if (property.kind() == kind && !result.isN()) {
        result =
            min(result, effect(new Line(entry, property), () -> evaluate(property.value(), true)));
      }
    }
    return result;
  }

  final Tri dependenciesOf(Entry entry) {
    Tri known = dependencies.get(entry.index());
    if (known == null) {
      Entry parent = entry.parent();
      Tri inherited =
          parent == null
              ? Tri.Y
              : choices.hasMode(parent) ? valueOf(parent.defined()) : dependenciesOf(parent);
      known = restrict(inherited, entry, Property.Kind.DEPENDS);
      dependencies.put(entry.index(), known);
    }
    return known;
  }

  /**
   * Like {@code conf}, it passes over a definition that has no dependencies if another has some.
   */
  public final Tri directDependency(Symbol symbol) {
    Tri allowed = null;
    for (Entry entry : symbol.entries()) {
      if (isRestricted(entry)) {
        allowed = max(allowed == null ? Tri.N : allowed, dependenciesOf(entry));
      }
    }
    return allowed == null ? Tri.Y : narrow(symbol, allowed);
  }

  private boolean isRestricted(Entry entry) {
    for (Property property : entry.statement().properties) {
      if (property.kind() == Property.Kind.DEPENDS) {
        return true;
      }
    }
    return entry.parent() != null
        && (choices.hasMode(entry.parent()) || isRestricted(entry.parent()));
  }

  private Tri defaultOf(Symbol symbol) {
    Tri value = Tri.N;
    int undecided = TRUE;
    for (int i = 0; i < symbol.defaults().size() && undecided != FALSE; i++) {
      Line line = symbol.defaults().get(i);
      Tri applies = applies(line);
      if (!applies.isN()) {
        Tri offered = min(effect(line, () -> evaluate(line.property().value(), false)), applies);
        value = max(value, min(offered, Tri.bool(undecided)));
        undecided = and(undecided, -applies.on());
      }
    }
    if (symbol.impliers().isEmpty() || symbol.choice() != null) {
      return value;
    }
    Tri implied = implied(symbol);
    if (implied.isN() || assumptions.model.generation.tristates().implyForbidsM()) {
      return max(value, implied);
    }
    return choose(implied.on(), min(max(value, implied), directDependency(symbol)), value);
  }

  /** What {@code imply} lines offer the symbol. */
  final Tri implied(Symbol symbol) {
    Tri implied = narrow(symbol, strongest(symbol.impliers()));
    return implied.isN() || !assumptions.model.generation.tristates().implyForbidsM()
        ? implied
        : min(implied, Tri.bool(directDependency(symbol).on()));
  }

  /** The reverse dependency: the least that {@code select} lines leave the symbol. */
  public Tri forced(Symbol symbol) {
    return strongest(symbol.selectors());
  }

  public final Tri strongest(List<Line> lines) {
    Tri strongest = Tri.N;
    for (int i = 0; i < lines.size() && !strongest.isY(); i++) {
      strongest = max(strongest, reverseDependency(lines.get(i)));
    }
    return strongest;
  }

  /** The lower bound that one {@code select} or {@code imply} puts on its target. */
  public Tri reverseDependency(Line line) {
    Tri selector = valueOf(line.entry().defined());
    return selector.isN() ? selector : legacySelects.weakened(line, min(selector, applies(line)));
  }

  /** In a condition, unlike in a default's value, m means "m, if modules are on". */
  public final Tri evaluate(Expr expr, boolean isCondition) {
    if (expr instanceof Expr.Ref ref) {
      return valueOf(ref.name());
    }
    if (expr instanceof Expr.And and) {
      Tri left = evaluate(and.left(), isCondition);
      return left.isN() ? left : min(left, evaluate(and.right(), isCondition));
    }
    if (expr instanceof Expr.Or or) {
      Tri left = evaluate(or.left(), isCondition);
      return left.isY() ? left : max(left, evaluate(or.right(), isCondition));
    }
    if (expr instanceof Expr.Not not) {
      return evaluate(not.operand(), isCondition).not();
    }
    if (expr instanceof Expr.Constant constant) {
      Tri value = Tri.of(constant.text());
      return isCondition && value == Tri.M ? new Tri(modules(), FALSE) : value;
    }
    return Tri.bool(
        expr instanceof Expr.Probe probe ? probe(probe.key()) : texts.compare((Expr.Compare) expr));
  }

  /** Whether a presence condition holds. It may ask about symbols only. */
  public final int truthOf(Condition condition) {
    return truthOf(condition, new HashMap<>());
  }

  private int truthOf(Condition condition, Map<Condition, Integer> known) {
    if (condition.isConstant()) {
      return condition.isTrue() ? TRUE : FALSE;
    }
    int test = truthOf((SymbolAtom) condition.atom());
    if (test == TRUE || test == FALSE) {
      return truthOf(condition.when(test == TRUE), known);
    }
    Integer truth = known.get(condition);
    if (truth == null) {
      truth =
          choose(test, truthOf(condition.when(true), known), truthOf(condition.when(false), known));
      known.put(condition, truth);
    }
    return truth;
  }

  public final int truthOf(SymbolAtom atom) {
    Symbol symbol = assumptions.model.find(atom.symbol());
    if (symbol != null && symbol.isTransitional() && !assumptions.isFree(symbol.name, true)) {
      return FALSE;
    }
    if (atom instanceof SymbolAtom.AtLeast least) {
      return texts.isAtLeast(symbol, least);
    }
    if (atom instanceof SymbolAtom.HasValue has) {
      return texts.hasValue(symbol, has);
    }
    if (symbol != null && symbol.type().isText()) {
      return texts.valueOf(symbol).written();
    }
    Tri value = valueOf(atom.symbol());
    return atom instanceof SymbolAtom.BuiltIn ? value.yes() : value.on();
  }
}
