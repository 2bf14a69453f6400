package org.kbuildlint.analysis.change;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.kbuildlint.source.Cause;

/**
 * A source that is built in another way than it was. A value is y, m, n, or {@link #ABSENT}.
 *
 * @param board nothing if the change is about all configurations; y then means that some builds it
 * @param architectures where it has changed, sorted
 * @param cause worked out when it is first read
 */
public record UnitChange(
    Optional<String> board,
    List<String> architectures,
    String path,
    String before,
    String after,
    Optional<String> movedFrom,
    Supplier<Cause> cause) {
  /** The tree has no such file. */
  public static final String ABSENT = "absent";

  /** What has happened to a source. */
  public enum Kind {
    LEFT,
    ENTERED,
    /** From y to m, or back. */
    RELINKED,
    MOVED
  }

  static boolean isBuilt(String value) {
    return value.equals("y") || value.equals("m");
  }

  UnitChange because(Supplier<Cause> other) {
    return new UnitChange(board, architectures, path, before, after, movedFrom, other);
  }

  /** The same with its cause worked out now. */
  public UnitChange explained() {
    Cause known = cause.get();
    return because(() -> known);
  }

  public Kind kind() {
    if (isBuilt(before) != isBuilt(after)) {
      return isBuilt(before) ? Kind.LEFT : Kind.ENTERED;
    }
    return before.equals(after) ? Kind.MOVED : Kind.RELINKED;
  }
}
