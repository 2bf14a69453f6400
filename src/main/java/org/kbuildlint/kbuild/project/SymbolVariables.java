package org.kbuildlint.kbuild.project;

import java.util.ArrayList;
import java.util.List;
import java.util.SortedSet;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.kbuildlint.kbuild.dialect.Dialect;
import org.kbuildlint.kbuild.project.BuildAtom.Allowance;
import org.kbuildlint.kconfig.model.SymbolAtom;
import org.kbuildlint.kconfig.model.SymbolCatalog.Shape;
import org.kbuildlint.kconfig.syntax.Type;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.logic.Conditions;
import org.kbuildlint.make.Environment;
import org.kbuildlint.make.value.Unknowns;
import org.kbuildlint.make.value.Value;

/**
 * Kconfig's symbols as the make variables of one run, each with all the values that it can have.
 */
final class SymbolVariables implements Environment {
  /** A string with more values than this is spelt out only against the names that it meets. */
  private static final int MAX_SPELT_OUT = 16;

  /** So many of the lists and paths that defconfigs give a string are spelt out. */
  private static final int MAX_LISTS = 32;

  private final Project project;
  private final Unknowns unknowns;
  private final Conditions conditions;
  private final String prefix;

  SymbolVariables(Project project, Unknowns unknowns) {
    this.project = project;
    this.unknowns = unknowns;
    conditions = unknowns.conditions();
    prefix = project.dialect.prefix();
  }

  @Override
  public @Nullable Given find(String variable) {
    if (!variable.startsWith(prefix)
        || variable.length() == prefix.length()
        || project.switches.contains(variable)
        || project.stageVariables.contains(variable)) {
      return null;
    }
    String symbol = variable.substring(prefix.length());
    if (project.architectureSymbol().filter(symbol::equals).isPresent()) {
      Given bare =
          project.architectures.codes.variable(
              number -> project.variants().get(number).name(), Origin.FILE);
      return new Given(
          inQuotes(bare.value().adoptedBy(unknowns, unknowns)),
          conditions.own(bare.defined()),
          Origin.FILE,
          null);
    }
    return prefix.isEmpty() && !project.catalog().declares(symbol) ? null : valueOf(symbol);
  }

  private Given valueOf(String symbol) {
    Shape shape = project.catalog().shapeOf(symbol);
    Condition isSwitch =
        shape.type().isText()
            ? conditions.own(project.where(variant -> variant.model().isSwitch(symbol)))
            : Condition.TRUE;
    // The later an atom is made, the earlier it is tested.
    Condition builtIn =
        shape.type() == Type.BOOL || shape.type().isText() && isSwitch.isFalse()
            ? Condition.TRUE
            : conditions.of(new SymbolAtom.BuiltIn(symbol));
    Condition enabled = conditions.of(new SymbolAtom.Enabled(symbol));
    Value module =
        shape.type() == Type.NONE && project.outsideSymbols.contains(symbol)
            ? anyText(symbol, shape)
            : Value.of("m");
    Value text =
        !shape.type().isText()
            ? Value.EMPTY
            : shape.type() == Type.STRING ? inQuotes(textOf(symbol, shape)) : textOf(symbol, shape);
    Value value = Value.choice(isSwitch, Value.choice(builtIn, Value.of("y"), module), text);
    // A board's header reaches make only for a symbol that Kconfig leaves off.
    Condition byHeader =
        shape.type().isSwitch() && project.outsideSymbols.contains(symbol)
            ? Allowance.of(conditions, Allowance.Kind.DEFINED_BY_HEADER, symbol)
            : Condition.FALSE;
    return new Given(
        Value.choice(enabled, value, Value.of("y").when(byHeader)),
        enabled.or(byHeader),
        Origin.FILE,
        null);
  }

  /** A tree without a {@code conf} of its own may have been written for either kind. */
  private Value inQuotes(Value text) {
    Dialect owner = project.kernel.orElse(project.dialect);
    Condition quoted =
        owner.tree().isFolder(owner.confFolder())
            ? Condition.of(project.generation().quotesForMake())
            : Allowance.of(conditions, Allowance.Kind.QUOTED_STRINGS, "");
    return Value.choice(quoted, Value.glued(List.of(Value.of("\""), text, Value.of("\""))), text);
  }

  private Value textOf(String symbol, Shape shape) {
    boolean isMany = shape.values().size() > MAX_SPELT_OUT;
    List<String> spelt = new ArrayList<>(isMany ? List.of() : shape.values());
    if (shape.type() == Type.STRING && shape.isOpen() && !isMany && !spelt.contains("")) {
      spelt.add("");
    }
    // An unknown piece stands for one name in a path, so a value with a blank or a slash is spelt
    // out now.
    project.samplesOf(symbol).stream()
        .filter(
            text ->
                (text.contains(" ") || text.contains("/"))
                    && text.matches("[\\w /.+-]*+")
                    && !spelt.contains(text))
        .limit(isMany ? 0 : MAX_LISTS)
        .forEach(spelt::add);
    List<Value.Case> cases = new ArrayList<>();
    Condition rest = Condition.TRUE;
    for (String text : spelt) {
      Condition has = project.whenValueIs(symbol, text, conditions);
      cases.add(new Value.Case(rest.and(has), Value.of(text)));
      rest = rest.andNot(has);
    }
    cases.add(
        new Value.Case(rest, shape.isOpen() || isMany ? anyText(symbol, shape) : Value.EMPTY));
    return Value.cases(cases);
  }

  /**
   * The value as an unknown piece. A header's is never m, and letting a typed one span folders
   * would tie every board to every other.
   */
  private Value anyText(String symbol, Shape shape) {
    SortedSet<String> samples = project.samplesOf(symbol);
    String variable = prefix + symbol;
    Predicate<String> mayBeTyped =
        text ->
            (shape.isOpen() || shape.type() == Type.NONE && !text.equals("m"))
                && !text.contains("/");
    return Value.of(
        unknowns.create(
            "it depends on the value of " + variable,
            new Unknowns.Range(
                (text, asker) ->
                    samples.contains(text) || text.isEmpty() || mayBeTyped.test(text)
                        ? project.whenValueIs(symbol, text, asker)
                        : Condition.FALSE,
                samples,
                (text, asker) ->
                    mayBeTyped.test(text)
                        ? Allowance.of(asker, Allowance.Kind.TYPED_TEXT, variable + "=" + text)
                        : Condition.FALSE)));
  }
}
