package org.kbuildlint.source;

import java.util.AbstractList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A value that is worked out once, when it is first read, by the thread that reads it. */
public final class Lazy<T> implements Supplier<T> {
  private final Supplier<T> work;
  private @Nullable T value;

  private Lazy(Supplier<T> work) {
    this.work = work;
  }

  public static <T> Lazy<T> of(Supplier<T> work) {
    return new Lazy<>(work);
  }

  @Override
  public synchronized T get() {
    if (value == null) {
      value = work.get();
    }
    return value;
  }

  /** Works the value out now, for those who will read it later. */
  public synchronized void prepare() {
    value = get();
  }

  public synchronized boolean isDone() {
    return value != null;
  }

  public static <T> List<T> list(Supplier<List<T>> work) {
    Supplier<List<T>> items = of(work);
    return new AbstractList<>() {
      @Override
      public T get(int index) {
        return items.get().get(index);
      }

      @Override
      public int size() {
        return items.get().size();
      }
    };
  }
}
