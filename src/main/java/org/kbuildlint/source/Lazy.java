package org.kbuildlint.source;

import java.util.AbstractList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** Values that are worked out once, when they are first read, by the thread that reads them. */
public final class Lazy {
  private Lazy() {}

  public static <T> Supplier<T> of(Supplier<T> work) {
    return new Supplier<>() {
      private Optional<T> value = Optional.empty();

      @Override
      public synchronized T get() {
        if (value.isEmpty()) {
          value = Optional.of(work.get());
        }
        return value.get();
      }
    };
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
