package org.kbuildlint.kconfig.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Predicate;
import org.kbuildlint.kconfig.syntax.Names;
import org.kbuildlint.kconfig.syntax.Statement;
import org.kbuildlint.kconfig.syntax.Type;

/**
 * The symbols of one model. A tree has some twenty models of 18,000 symbols, and most are asked
 * about only a few. So it just notes which entries bear on a name, and makes a {@link Symbol} of
 * them on demand. Once it is closed, threads may share it.
 */
public final class SymbolTable {
  private final Names names;

  /**
   * By the number of a name: the type of the first definition that has one; null without a
   * definition.
   */
  private Type[] types = {};

  /**
   * By the number of a name: the last of its mentions. Mentions count from 1, and each points to
   * the one before.
   */
  private int[] lastMention = {};

  private int[] earlierMention = new int[1 << 10];
  private Entry[] mentioning = new Entry[1 << 10];
  private int mentions;
  private int size;
  private AtomicReferenceArray<Symbol> made = new AtomicReferenceArray<>(0);

  SymbolTable(Names names) {
    this.names = names;
  }

  void add(Entry entry) {
    Statement statement = entry.statement();
    if (lastMention.length < names.size()) {
      lastMention = Arrays.copyOf(lastMention, Math.max(names.size(), lastMention.length * 2));
      types = Arrays.copyOf(types, lastMention.length);
    }
    if (types[statement.symbol()] == null || types[statement.symbol()] == Type.NONE) {
      types[statement.symbol()] = statement.type();
    }
    for (int name : statement.affected()) {
      if (++mentions == mentioning.length) {
        mentioning = Arrays.copyOf(mentioning, mentions * 2);
        earlierMention = Arrays.copyOf(earlierMention, mentions * 2);
      }
      size += lastMention[name] == 0 ? 1 : 0;
      mentioning[mentions] = entry;
      earlierMention[mentions] = lastMention[name];
      lastMention[name] = mentions;
    }
  }

  void close() {
    made = new AtomicReferenceArray<>(lastMention.length);
  }

  /** How many symbols it has heard of. */
  int size() {
    return size;
  }

  /** One more than any symbol's index. */
  public int capacity() {
    return lastMention.length;
  }

  boolean declares(int name) {
    return name != Names.NONE && name < types.length && types[name] != null;
  }

  public Type typeOf(int name) {
    return declares(name) ? types[name] : Type.NONE;
  }

  /** A choice and its members take their types from each other. */
  void retype(Symbol symbol, Type type) {
    symbol.type = type;
    types[symbol.index] = type;
  }

  /** The name must be declared. */
  public Symbol get(int name) {
    if (made.get(name) == null) {
      made.compareAndSet(name, null, make(name));
    }
    return made.get(name);
  }

  /** The entries that define, select or imply a name, in their order. */
  public List<Entry> mentionsOf(int name) {
    List<Entry> entries = new ArrayList<>();
    for (int mention = lastMention[name]; mention != 0; mention = earlierMention[mention]) {
      entries.add(mentioning[mention]);
    }
    Collections.reverse(entries);
    return entries;
  }

  public boolean anyMention(int name, Predicate<Entry> test) {
    for (int mention = lastMention[name]; mention != 0; mention = earlierMention[mention]) {
      if (test.test(mentioning[mention])) {
        return true;
      }
    }
    return false;
  }

  private Symbol make(int name) {
    List<Entry> entries = mentionsOf(name);
    int definition = 0;
    while (entries.get(definition).statement().symbol() != name) {
      definition++;
    }
    return new Symbol(name, entries.get(definition).statement().symbolName(), types[name], entries);
  }
}
