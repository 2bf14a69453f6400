package org.kbuildlint.kconfig;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.kbuildlint.source.Location;

/** A statement of a Kconfig file with its attributes. Nothing changes once it has been parsed. */
final class Statement {
  enum Kind {
    CONFIG,
    CHOICE,
    MENU,
    IF,
    COMMENT,
    END,
    SOURCE,
    MAIN_MENU,
    ERROR
  }

  enum Flag {
    OPTIONAL,
    MODULES,
    TRANSITIONAL,
    /** A {@code source} whose file may be absent. */
    IF_PRESENT
  }

  final Kind kind;
  final Location location;

  /** The symbol's name, the path to source, the keyword that ends a block, or what is wrong. */
  final String text;

  final List<Property> properties = new ArrayList<>(3);
  Type type = Type.NONE;

  /** For an error, the symbols whose values it leaves in doubt. */
  List<String> doubtful = List.of();

  /** The number of the name that it defines. */
  int symbol = Names.NONE;

  /** That number, and those of the names that it selects or implies, each once. */
  int[] affected;

  /** The comparisons in its attributes. */
  List<Expr.Compare> comparisons = List.of();

  private int flags;

  Statement(Kind kind, Location location, String text) {
    this.kind = kind;
    this.location = location;
    this.text = text;
  }

  /** The name that a config or a choice defines. */
  String symbolName() {
    return kind == Kind.CONFIG ? text : "<choice " + (text.isEmpty() ? location : text) + ">";
  }

  /** Works out, once the statement is whole, what each model would otherwise work out again. */
  void index(Names names) {
    for (Property property : properties) {
      property.forEachExpr(
          expr ->
              comparisons =
                  expr instanceof Expr.Compare compare
                      ? Symbol.plus(comparisons, compare)
                      : comparisons);
    }
    if (kind == Kind.CONFIG || kind == Kind.CHOICE) {
      symbol = names.add(symbolName());
      Set<Integer> numbers = new HashSet<>();
      numbers.add(symbol);
      for (Property property : properties) {
        if (property.pushes()) {
          numbers.add(names.add(property.value().toString()));
        }
      }
      affected = new int[numbers.size()];
      int count = 0;
      for (int number : numbers) {
        affected[count++] = number;
      }
    }
  }

  void set(Flag flag) {
    flags |= 1 << flag.ordinal();
  }

  boolean is(Flag flag) {
    return (flags & 1 << flag.ordinal()) != 0;
  }
}
