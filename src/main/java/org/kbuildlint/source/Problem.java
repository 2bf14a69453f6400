package org.kbuildlint.source;

/** A place where the analysis is incomplete, and why. */
public record Problem(Location location, String reason) implements Comparable<Problem> {
  @Override
  public int compareTo(Problem other) {
    int byPlace = location.compareTo(other.location);
    return byPlace != 0 ? byPlace : reason.compareTo(other.reason);
  }

  /** One line, as a compiler would print it. */
  @Override
  public String toString() {
    return Printable.of(location + ": incomplete: " + reason);
  }
}
