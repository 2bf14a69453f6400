package org.kbuildlint.source;

/** What is at a path. Only {@link Absent} proves that nothing is. */
public sealed interface Presence {
  Presence ABSENT = new Absent();

  /** It is there, and this is its path without links. */
  record Present(String path) implements Presence {}

  /** It is surely not there. */
  record Absent() implements Presence {}

  /** We may not or cannot look. The reason is a clause, such as "it lies outside the tree". */
  record Opaque(String reason) implements Presence {}
}
