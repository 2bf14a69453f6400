package org.kbuildlint.kconfig.model;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.kbuildlint.kconfig.syntax.Property;
import org.kbuildlint.kconfig.syntax.Statement;
import org.kbuildlint.kconfig.syntax.Type;
import org.kbuildlint.source.Location;

/** A symbol of one architecture, or a choice, with every line that bears on its value. */
public final class Symbol {
  /** A property, and the entry whose dependencies it inherits. */
  public record Line(Entry entry, Property property) {}

  public final int index;
  public final String name;
  Type type;

  // Most of these stay empty.
  List<Entry> entries = List.of();
  List<Line> prompts = List.of();
  List<Line> defaults = List.of();
  List<Line> ranges = List.of();
  List<Line> selectors = List.of();
  List<Line> impliers = List.of();

  /** The members of a choice. */
  List<Symbol> members = List.of();

  /** The choice that this symbol is a member of, or null. */
  @Nullable Symbol choice;

  /**
   * Sorts the {@code mentions}, which are the entries that define it, select it or imply it, into
   * its lines.
   */
  Symbol(int index, String name, Type type, List<Entry> mentions) {
    this.index = index;
    this.name = name;
    this.type = type;
    for (Entry entry : mentions) {
      boolean defines = entry.statement().symbol() == index;
      entries = defines ? appended(entries, entry) : entries;
      for (Property property : entry.statement().properties) {
        if (property.isSelectOrImply() ? property.value().toString().equals(name) : defines) {
          attach(entry, property);
        }
      }
    }
  }

  private void attach(Entry entry, Property property) {
    Property.Kind kind = property.kind();
    if (kind == Property.Kind.PROMPT) {
      prompts = appended(prompts, new Line(entry, property));
    } else if (kind == Property.Kind.DEFAULT) {
      defaults = appended(defaults, new Line(entry, property));
    } else if (kind == Property.Kind.RANGE) {
      ranges = appended(ranges, new Line(entry, property));
    } else if (kind == Property.Kind.SELECT) {
      selectors = appended(selectors, new Line(entry, property));
    } else if (kind == Property.Kind.IMPLY) {
      impliers = appended(impliers, new Line(entry, property));
    }
  }

  /** Adds to the list itself, or to a new one in place of the shared empty list. */
  static <T> List<T> appended(List<T> list, T item) {
    List<T> longer = list.isEmpty() ? new ArrayList<>(1) : list;
    longer.add(item);
    return longer;
  }

  public boolean isChoice() {
    return entries.get(0).statement().kind == Statement.Kind.CHOICE;
  }

  public boolean is(Statement.Flag flag) {
    return entries.get(0).statement().is(flag);
  }

  /** Such a symbol is read from an old configuration, but never written, so make never sees it. */
  public boolean isTransitional() {
    return is(Statement.Flag.TRANSITIONAL);
  }

  public Location location() {
    return entries.get(0).statement().location;
  }

  @Override
  public String toString() {
    return name;
  }

  public List<Entry> entries() {
    return entries;
  }

  public List<Line> defaults() {
    return defaults;
  }

  public List<Line> impliers() {
    return impliers;
  }

  public List<Line> prompts() {
    return prompts;
  }

  public List<Line> ranges() {
    return ranges;
  }

  public List<Line> selectors() {
    return selectors;
  }

  public List<Symbol> members() {
    return members;
  }

  public @Nullable Symbol choice() {
    return choice;
  }

  public Type type() {
    return type;
  }
}
