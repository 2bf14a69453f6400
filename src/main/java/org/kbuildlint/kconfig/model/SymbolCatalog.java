package org.kbuildlint.kconfig.model;

import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.kbuildlint.kconfig.syntax.Expr;
import org.kbuildlint.kconfig.syntax.Names;
import org.kbuildlint.kconfig.syntax.Statement;
import org.kbuildlint.kconfig.syntax.Type;
import org.kbuildlint.source.Lazy;

/** What make can see of each symbol, over all the models of a tree. */
public final class SymbolCatalog {
  /**
   * The values that a symbol can have.
   *
   * @param values for a string or number, those that its defaults give
   * @param isOpen whether it can have others too
   * @param origins for a string or number, the symbol itself and those whose values its defaults
   *     take
   */
  public record Shape(Type type, SortedSet<String> values, boolean isOpen, Set<String> origins) {}

  private final List<KconfigModel> models;
  private final Names numbers;
  private final Map<String, Shape> shapes = new ConcurrentHashMap<>();
  private final Supplier<Set<String>> names = Lazy.of(this::findNames);
  private final Supplier<TypoIndex> typos = Lazy.of(() -> new TypoIndex(names.get()));

  /** The models share their {@link Names}. */
  public SymbolCatalog(List<KconfigModel> models) {
    this.models = models;
    this.numbers = models.isEmpty() ? new Names() : models.get(0).names;
  }

  public boolean declares(String name) {
    int number = numbers.numberOf(name);
    for (KconfigModel model : models) {
      if (model.table.declares(number)) {
        return true;
      }
    }
    return false;
  }

  /** Every declared symbol. */
  public Set<String> names() {
    return names.get();
  }

  /**
   * The declared symbols that differ from the name in case and underscores alone, or in one word.
   */
  public List<String> namesNear(String name) {
    return typos.get().near(name);
  }

  private Set<String> findNames() {
    return numbers.all().stream()
        .filter(name -> !Statement.isChoiceName(name) && declares(name))
        .collect(Collectors.toSet());
  }

  /** The type is {@code NONE} if no model gives one, and a text's if any model makes it one. */
  public Shape shapeOf(String name) {
    return shapes.computeIfAbsent(name, this::findShape);
  }

  private Shape findShape(String name) {
    int number = numbers.numberOf(name);
    Type type = Type.NONE;
    SortedSet<String> values = new TreeSet<>();
    Set<String> origins = new HashSet<>();
    boolean isOpen = false;
    for (KconfigModel model : models) {
      Type here = model.table.typeOf(number);
      if (here != Type.NONE) {
        type = type == Type.NONE || type == Type.BOOL || here.isText() ? here : type;
      }
      if (here.isText()) {
        Set<Symbol> seen = new HashSet<>();
        isOpen |= collect(model, model.table.get(number), values, seen);
        seen.forEach(origin -> origins.add(origin.name));
      }
    }
    return new Shape(type, Collections.unmodifiableSortedSet(values), isOpen, origins);
  }

  /** Returns whether there may be more values than those collected. */
  private static boolean collect(
      KconfigModel model, Symbol symbol, Set<String> values, Set<Symbol> seen) {
    boolean isOpen = !symbol.prompts.isEmpty() || !symbol.ranges.isEmpty() || !symbol.type.isText();
    for (Symbol.Line line : seen.add(symbol) ? symbol.defaults : List.<Symbol.Line>of()) {
      Expr value = line.property().value();
      if (value instanceof Expr.Constant constant) {
        values.add(constant.text());
      } else if (value instanceof Expr.Ref ref) {
        Symbol other = model.find(ref.name());
        if (other == null) {
          values.add(ref.name());
          continue;
        }
        isOpen |= !other.type.isText() || collect(model, other, values, seen);
        values.add(
            other.type.isNumber() && model.generation.numbersStartAtZero()
                ? other.type.format(0)
                : "");
      } else {
        isOpen = true;
      }
    }
    return isOpen;
  }
}
