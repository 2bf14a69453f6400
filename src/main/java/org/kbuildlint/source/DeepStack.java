package org.kbuildlint.source;

import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Threads with room for the recursion that make, Kconfig and decision diagrams all need. */
public final class DeepStack {
  /** Address space only: memory is taken as the stack grows. */
  private static final long STACK_BYTES = 1L << 30;

  private DeepStack() {}

  /**
   * Starts the work on a new thread. The supplier waits for its result, or rethrows its failure.
   */
  public static <T> Supplier<T> start(String name, Supplier<T> work) {
    FutureTask<T> task = started(name, new FutureTask<>(work::get));
    return () -> await(task);
  }

  private static <T> FutureTask<T> started(String name, FutureTask<T> task) {
    Thread thread = new Thread(null, task, "kbuildlint-" + name, STACK_BYTES);
    thread.setDaemon(true);
    thread.start();
    return task;
  }

  /** Does the work on a new thread, and waits for it. */
  public static <T> T call(Supplier<T> work) {
    return start("analysis", work).get();
  }

  /** Works on all the cores, the caller's among them. The results are in the order of the items. */
  public static <T, R> List<R> map(List<T> items, Function<T, R> work) {
    AtomicReferenceArray<R> results = new AtomicReferenceArray<>(items.size());
    AtomicInteger next = new AtomicInteger();
    Runnable worker =
        () -> {
          for (int i = next.getAndIncrement(); i < items.size(); i = next.getAndIncrement()) {
            Job.stopIfCancelled();
            results.set(i, work.apply(items.get(i)));
          }
        };
    int helpers = Math.min(items.size(), Runtime.getRuntime().availableProcessors()) - 1;
    List<FutureTask<Boolean>> started =
        IntStream.range(0, helpers)
            .mapToObj(i -> started("worker", new FutureTask<>(worker, true)))
            .toList();
    worker.run();
    started.forEach(DeepStack::await);
    return IntStream.range(0, items.size()).mapToObj(results::get).toList();
  }

  private static <T> T await(FutureTask<T> task) {
    try {
      return task.get();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("interrupted", e);
    } catch (ExecutionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw (RuntimeException) e.getCause();
    }
  }
}
