package org.kbuildlint.kconfig.semantics;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.kbuildlint.kconfig.model.Entry;
import org.kbuildlint.kconfig.model.KconfigModel;
import org.kbuildlint.kconfig.model.Symbol;
import org.kbuildlint.kconfig.model.SymbolAtom;
import org.kbuildlint.kconfig.syntax.Expr;
import org.kbuildlint.kconfig.syntax.Property;
import org.kbuildlint.kconfig.syntax.Type;

/**
 * A few values for each string or number that stand for all that a user could type: the constants
 * that it is ever compared with, directly or through other symbols, and values around them.
 */
final class Candidates {
  private static final int MAX_SPREAD = 8;

  private final KconfigModel model;
  private final Map<Symbol, Set<Symbol>> neighbours = new HashMap<>();
  private final Map<Symbol, Set<String>> constants = new HashMap<>();
  private final Map<Symbol, List<String>> known = new HashMap<>();
  private final Set<SymbolAtom.AtLeast> admitted = new HashSet<>();

  Candidates(KconfigModel model, Collection<SymbolAtom.HasValue> askedValues) {
    this.model = model;
    for (Entry entry : model.entries()) {
      if (!entry.statement().comparisons().isEmpty() || entry.definesText()) {
        relateAll(entry);
      }
    }
    askedValues.forEach(
        asked ->
            relate(textSymbol(new Expr.Ref(asked.symbol())), new Expr.Constant(asked.value())));
  }

  private void relateAll(Entry entry) {
    for (Expr.Compare compare : entry.statement().comparisons()) {
      relate(textSymbol(compare.left()), compare.right());
      relate(textSymbol(compare.right()), compare.left());
    }
    for (Property property : entry.statement().properties) {
      if (entry.definesText()
          && (property.kind() == Property.Kind.DEFAULT || property.kind() == Property.Kind.RANGE)) {
        relate(entry.symbol(), property.value());
        relate(entry.symbol(), property.upper());
      }
    }
  }

  private @Nullable Symbol textSymbol(Expr expr) {
    return expr instanceof Expr.Ref ref
            && model.table.typeOf(model.names.numberOf(ref.name())).isText()
        ? model.find(ref.name())
        : null;
  }

  private void relate(@Nullable Symbol symbol, Expr operand) {
    Symbol other = textSymbol(operand);
    if (symbol != null && other != null) {
      neighbours.computeIfAbsent(symbol, absent -> new LinkedHashSet<>()).add(other);
      neighbours.computeIfAbsent(other, absent -> new LinkedHashSet<>()).add(symbol);
    } else if (symbol != null && operand != Expr.Constant.YES && !(operand instanceof Expr.Probe)) {
      constants
          .computeIfAbsent(symbol, absent -> new TreeSet<>())
          .add(operand instanceof Expr.Constant constant ? constant.text() : operand.toString());
    }
  }

  List<String> of(Symbol symbol) {
    return known.computeIfAbsent(symbol, this::find);
  }

  private List<String> find(Symbol symbol) {
    List<Symbol> related = new ArrayList<>(List.of(symbol));
    for (int i = 0; i < related.size(); i++) {
      neighbours.getOrDefault(related.get(i), Set.of()).stream()
          .filter(other -> !related.contains(other))
          .forEach(related::add);
    }
    // A chain such as 5 < A < B needs as many steps beyond a constant as it has symbols.
    int spread = Math.min(related.size(), MAX_SPREAD);
    Set<String> texts = new LinkedHashSet<>();
    Set<Long> numbers = new TreeSet<>(List.of(0L));
    for (Symbol source : related) {
      for (String constant : constants.getOrDefault(source, Set.of())) {
        if (symbol.type() == Type.STRING || symbol.type().parse(constant).isPresent()) {
          texts.add(constant);
        }
        source.type().parse(constant).ifPresent(numbers::add);
        Type.NONE.parse(constant).ifPresent(numbers::add);
      }
    }
    for (long number : numbers) {
      for (int step = -spread; step <= spread; step++) {
        if (symbol.type() != Type.HEX || number != 0 || step >= 0) {
          texts.add(symbol.type().format(number + step));
        }
      }
    }
    if (symbol.type() == Type.STRING) {
      // The second stands for every string that nothing compares the symbol with.
      texts.addAll(List.of("", "~other"));
    }
    return List.copyOf(texts);
  }

  /**
   * From now on, the values of a number lie on both sides of this bound. Returns whether it is new.
   */
  boolean addBound(SymbolAtom.AtLeast asked) {
    if (admitted.add(asked)) {
      relate(
          textSymbol(new Expr.Ref(asked.symbol())),
          new Expr.Constant(Long.toString(asked.bound())));
      known.clear();
      return true;
    }
    return false;
  }
}
