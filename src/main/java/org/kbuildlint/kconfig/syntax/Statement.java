package org.kbuildlint.kconfig.syntax;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.kbuildlint.source.Location;

/** A statement of a Kconfig file with its attributes. Nothing changes once it has been parsed. */
public final class Statement {
  public enum Kind {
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

  public enum Flag {
    OPTIONAL,
    MODULES,
    TRANSITIONAL,
    /** It has an {@code option} line, by which conf itself gives it a value or a use. */
    HAS_OPTION,
    /** A {@code source} whose file may be absent. */
    IF_PRESENT,
    /** One of its lines could not be read. */
    DAMAGED,
    /** An error that is the line's own, and no limit or gap of ours. */
    STOPS_CONF,
    /** An error on a line that may have been meant to source a file. */
    MAY_SOURCE
  }

  /** Among the numbers of names, it stands for the symbol that enables modules. */
  public static final int MODULES = -2;

  private static final int[] NO_NAMES = {};

  public final Kind kind;
  public final Location location;

  /** The symbol's name, the path to source, the keyword that ends a block, or what is wrong. */
  public final String text;

  public final List<Property> properties = new ArrayList<>(3);
  Type type = Type.NONE;

  /** For an error, the symbols whose values it leaves in doubt. */
  List<String> doubtful = List.of();

  /** The number of the name that it defines. */
  int symbol = Names.NONE;

  /** That number, and those of the names that it selects or implies, each once. */
  int[] affected = NO_NAMES;

  /** The comparisons in its attributes. */
  List<Expr.Compare> comparisons = List.of();

  private int flags;

  /** For each of the affected names, or for a block, what {@link #namesReadBy} gives. */
  private volatile int @Nullable [][] namesRead;

  Statement(Kind kind, Location location, String text) {
    this.kind = kind;
    this.location = location;
    this.text = text;
  }

  /** The name that a config or a choice defines. */
  public String symbolName() {
    return kind == Kind.CONFIG ? text : "<choice " + (text.isEmpty() ? location : text) + ">";
  }

  public static boolean isChoiceName(String name) {
    return name.startsWith("<");
  }

  /** Works out, once the statement is whole, what each model would otherwise work out again. */
  public void index(Names names) {
    for (Property property : properties) {
      property.forEachExpr(
          expr ->
              comparisons =
                  expr instanceof Expr.Compare compare
                      ? Stream.concat(comparisons.stream(), Stream.of(compare)).toList()
                      : comparisons);
    }
    if (kind == Kind.CONFIG || kind == Kind.CHOICE) {
      symbol = names.add(symbolName());
      Set<Integer> numbers = new HashSet<>();
      numbers.add(symbol);
      for (Property property : properties) {
        if (property.isSelectOrImply()) {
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

  /**
   * The names that this statement brings into the value of one that it affects, or that a block
   * brings into all within it. They are the same in every model, and are worked out once.
   */
  public int[] namesReadBy(int reader, Names names, Generation generation) {
    int[][] known = namesRead;
    if (known == null) {
      known = new int[symbol == Names.NONE ? 1 : affected.length][];
      for (int i = 0; i < known.length; i++) {
        known[i] = findNamesReadBy(symbol == Names.NONE ? symbol : affected[i], names, generation);
      }
      namesRead = known;
    }
    int position = 0;
    while (symbol != Names.NONE && affected[position] != reader) {
      position++;
    }
    return known[position];
  }

  private int[] findNamesReadBy(int reader, Names names, Generation generation) {
    List<Integer> read = new ArrayList<>();
    Consumer<Expr> collect =
        expr -> {
          if (expr instanceof Expr.Ref ref) {
            read.add(names.numberOf(ref.name()));
          }
        };
    boolean followsImply = generation.recursion() == Generation.Recursion.IMPLIES;
    for (Property property : properties) {
      boolean isSelected =
          property.isSelectOrImply() && names.numberOf(property.value().toString()) == reader;
      boolean isOwn =
          reader == symbol
              && (!property.isSelectOrImply()
                  || property.kind() == Property.Kind.IMPLY && !followsImply);
      if (isSelected) {
        read.add(symbol);
      }
      if (isSelected || isOwn) {
        Expr guard = property.guard();
        guard.forEach(collect);
        if (guard.holdsM()) {
          read.add(MODULES);
        }
      }
      if (isOwn && property.kind() == Property.Kind.DEFAULT && kind != Kind.CHOICE) {
        property.value().forEach(collect);
      }
    }
    int[] numbers = new int[read.size()];
    Arrays.setAll(numbers, read::get);
    return numbers;
  }

  void set(Flag flag) {
    flags |= 1 << flag.ordinal();
  }

  public boolean is(Flag flag) {
    return (flags & 1 << flag.ordinal()) != 0;
  }

  public List<Expr.Compare> comparisons() {
    return comparisons;
  }

  public List<String> doubtful() {
    return doubtful;
  }

  public Type type() {
    return type;
  }

  public int symbol() {
    return symbol;
  }

  public int[] affected() {
    return affected;
  }
}
