package org.kbuildlint.source;

import java.util.AbstractList;
import java.util.List;
import java.util.function.Supplier;

/** A list that is worked out when it is first read, by the thread that reads it. */
public final class LazyList<T> extends AbstractList<T> {
  private final Supplier<List<T>> work;
  private List<T> items;

  public LazyList(Supplier<List<T>> work) {
    this.work = work;
  }

  private synchronized List<T> items() {
    items = items == null ? work.get() : items;
    return items;
  }

  @Override
  public T get(int index) {
    return items().get(index);
  }

  @Override
  public int size() {
    return items().size();
  }
}
