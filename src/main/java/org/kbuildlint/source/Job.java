package org.kbuildlint.source;

import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** Work on a {@link DeepStack} that can be called off, with all the threads that it starts. */
public final class Job<T> {
  private static final int POLL_MILLISECONDS = 100;
  private static final ThreadLocal<AtomicBoolean> CANCELLED = new InheritableThreadLocal<>();

  private final AtomicBoolean isCancelled = new AtomicBoolean();
  private final CountDownLatch end = new CountDownLatch(1);
  private final Supplier<T> result;

  public Job(String name, Supplier<T> work) {
    result =
        DeepStack.start(
            name,
            () -> {
              CANCELLED.set(isCancelled);
              try {
                return work.get();
              } finally {
                end.countDown();
              }
            });
  }

  /** Throws {@link CancellationException} on a thread whose job has been called off. */
  public static void stopIfCancelled() {
    AtomicBoolean cancelled = CANCELLED.get();
    if (cancelled != null && cancelled.get()) {
      throw new CancellationException();
    }
  }

  /** The work ends when it next reads a file or begins a task. */
  public void cancel() {
    isCancelled.set(true);
  }

  /**
   * Waits for the result, or rethrows the work's failure.
   *
   * @throws CancellationException as soon as it is no longer wanted
   */
  public T await(BooleanSupplier isUnwanted) {
    try {
      while (!isUnwanted.getAsBoolean()) {
        if (end.await(POLL_MILLISECONDS, TimeUnit.MILLISECONDS)) {
          return result.get();
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      // Threads that a failed work has left behind end too.
      cancel();
    }
    throw new CancellationException();
  }
}
