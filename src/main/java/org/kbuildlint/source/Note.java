package org.kbuildlint.source;

/** One line of evidence: a place, and what is so there. */
public record Note(Location location, Claim claim) {
  /** What a note says. It stays data, for other code to ask, until it is put into words. */
  public interface Claim {
    /** A plain sentence. */
    String message();
  }

  private record Sentence(String message) implements Claim {}

  /** A note that nothing will ask about. */
  public Note(Location location, String message) {
    this(location, new Sentence(message));
  }

  public String message() {
    return claim.message();
  }

  /** The same at another place. */
  public Note at(Location other) {
    return new Note(other, claim);
  }
}
