package org.kbuildlint.history;

import org.jspecify.annotations.Nullable;
import org.kbuildlint.source.Note;
import org.kbuildlint.source.TextSignature;

/**
 * What is remembered of a dead or orphaned file. It is stored as JSON.
 *
 * @param since when it was first seen to be dead, in milliseconds
 * @param orEarlier whether nothing is known of the time before that
 * @param signature by which it is recognized after a move; nothing if its text was not recorded
 */
public record DeadFile(
    long since, boolean orEarlier, Note reason, @Nullable TextSignature signature) {
  public DeadFile because(Note other) {
    return new DeadFile(since, orEarlier, other, signature);
  }

  public DeadFile since(long time, boolean isBound) {
    return new DeadFile(time, isBound, reason, signature);
  }

  DeadFile asIn(Census now, String path) {
    return new DeadFile(since, orEarlier, reason, TextSignature.of(now.tree(), path));
  }
}
