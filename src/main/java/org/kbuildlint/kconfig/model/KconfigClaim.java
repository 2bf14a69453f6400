package org.kbuildlint.kconfig.model;

import java.util.Locale;
import java.util.Optional;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Note;

/**
 * What Kconfig says about a symbol, or about a block of symbols.
 *
 * @param name that of the symbol, or the title of the menu
 * @param predicate the rest of the sentence, with its leading blank
 */
public record KconfigClaim(Subject subject, String name, String predicate) implements Note.Claim {
  /** What a claim is about. */
  public enum Subject {
    SYMBOL,
    /** A name that has no definition. Its note borrows the place of a use. */
    UNDEFINED_NAME,
    MENU,
    CHOICE,
    BLOCK
  }

  static Note about(Symbol symbol, Location place, String predicate) {
    return new Note(place, new KconfigClaim(Subject.SYMBOL, symbol.name, predicate));
  }

  /** The symbol that a note is about, be it defined or not. */
  public static Optional<String> symbolOf(Note note) {
    return note.claim() instanceof KconfigClaim claim
            && (claim.subject == Subject.SYMBOL || claim.subject == Subject.UNDEFINED_NAME)
        ? Optional.of(claim.name)
        : Optional.empty();
  }

  public static boolean isOnUndefinedName(Note note) {
    return note.claim() instanceof KconfigClaim claim && claim.subject == Subject.UNDEFINED_NAME;
  }

  /**
   * A note's sentence for a reader who is not at its line, and knows a block by a symbol inside it.
   */
  public static String seenFrom(Symbol inside, Note note) {
    return note.claim() instanceof KconfigClaim claim
            && (claim.subject == Subject.CHOICE || claim.subject == Subject.BLOCK)
        ? "the "
            + claim.subject.name().toLowerCase(Locale.ROOT)
            + " around "
            + inside
            + claim.predicate
        : note.message();
  }

  @Override
  public String message() {
    return switch (subject) {
          case SYMBOL, UNDEFINED_NAME -> name;
          case MENU -> "the menu \"" + name + "\"";
          case CHOICE -> "this choice";
          case BLOCK -> "this block";
        }
        + predicate;
  }
}
