package org.kbuildlint.kconfig.syntax;

import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Numbers the names of symbols, once for all the models of a tree. Threads race for the numbers, so
 * these are only ever used as indexes, and never give an order.
 */
public final class Names {
  public static final int NONE = -1;

  private final Map<String, Integer> numbers = new ConcurrentHashMap<>();
  private final AtomicInteger count = new AtomicInteger();

  public Names() {}

  int add(String name) {
    return numbers.computeIfAbsent(name, absent -> count.getAndIncrement());
  }

  public int numberOf(String name) {
    return numbers.getOrDefault(name, NONE);
  }

  public int size() {
    return count.get();
  }

  public Set<String> all() {
    return numbers.keySet();
  }
}
