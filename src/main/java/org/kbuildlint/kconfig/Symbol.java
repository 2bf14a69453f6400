package org.kbuildlint.kconfig;

import java.util.ArrayList;
import java.util.List;
import org.kbuildlint.source.Location;

/** A symbol of one architecture, or a choice, with every line that bears on its value. */
final class Symbol {
  /** A property, and the entry whose dependencies it inherits. */
  record Line(Entry entry, Property property) {}

  final int index;
  final String name;
  Type type = Type.NONE;
  boolean isChoice;

  // Most of these stay empty, in each of some twenty models of 18,000 symbols.
  List<Entry> entries = List.of();
  List<Line> prompts = List.of();
  List<Line> defaults = List.of();
  List<Line> ranges = List.of();
  List<Line> selectors = List.of();
  List<Line> impliers = List.of();

  /** The members of a choice. */
  List<Symbol> members = List.of();

  /** The choice that this symbol is a member of, or null. */
  Symbol choice;

  Symbol(int index, String name) {
    this.index = index;
    this.name = name;
  }

  static <T> List<T> plus(List<T> list, T item) {
    List<T> longer = list.isEmpty() ? new ArrayList<>(1) : list;
    longer.add(item);
    return longer;
  }

  boolean isDeclared() {
    return !entries.isEmpty();
  }

  boolean isChoice() {
    return isChoice;
  }

  boolean is(Statement.Flag flag) {
    return isDeclared() && entries.get(0).statement().is(flag);
  }

  Location location() {
    return entries.get(0).statement().location;
  }

  @Override
  public String toString() {
    return name;
  }
}
