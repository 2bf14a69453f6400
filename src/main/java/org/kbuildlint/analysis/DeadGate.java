package org.kbuildlint.analysis;

import java.util.List;
import java.util.SortedSet;
import org.kbuildlint.source.Location;

/**
 * A gate that never opens, though the build comes to it.
 *
 * @param variable the one to blame, as the Makefile spells it
 * @param cause what is wrong with the variable
 * @param listed the objects and folders that it keeps out
 * @param readOn the architectures that come to it; none if all do
 * @param definedOn for a variable that is no symbol there, the architectures where it is one
 * @param reasons the Kconfig lines to blame, which are looked for only if they are read
 * @param units the sources that are dead because of it
 */
public record DeadGate(
    Location location,
    String variable,
    Cause cause,
    List<String> listed,
    List<String> readOn,
    List<String> definedOn,
    List<Explanation.Reason> reasons,
    SortedSet<String> units) {
  private static final int MAX_NAMED = 3;

  /** What is wrong, and why. {@code where} is empty, or limits the claim, as " on arm" does. */
  public String sentence(String where) {
    String what =
        String.join(", ", listed.subList(0, Math.min(listed.size(), MAX_NAMED)))
            + (listed.size() > MAX_NAMED ? " and " + (listed.size() - MAX_NAMED) + " more" : "");
    String readers =
        !where.isEmpty()
            ? ""
            : readOn.isEmpty()
                ? " on any architecture"
                : " on " + String.join(", ", readOn) + ", where this line is read";
    String scope = definedOn.isEmpty() ? "" : readers;
    return what
        + (listed.size() == 1 ? " is" : " are")
        + " never built"
        + (units.isEmpty() ? " from here" : "")
        + where
        + ": "
        + switch (cause) {
          case NO_FEATURE ->
              variable
                  + (definedOn.isEmpty()
                      ? " is no Kconfig symbol, and no Makefile sets it"
                      : " is no Kconfig symbol"
                          + scope
                          + "; it is one on "
                          + String.join(", ", definedOn));
          case NEVER_ENABLED -> variable + " cannot be enabled" + scope;
          case NEVER_TRUE -> variable + " never has the value that this line needs" + scope;
          case CONTRADICTS_CONTEXT ->
              variable + " never has the value that this line needs while the build comes to it";
          case LOST ->
              "no configuration keeps "
                  + (listed.size() == 1 ? "it" : "them")
                  + " in a list that is built";
        };
  }

  /** Why a gate never opens. */
  public enum Cause {
    /** Its variable is no symbol where the line is read, and no Makefile sets it. */
    NO_FEATURE,
    /** No configuration enables its symbol. */
    NEVER_ENABLED,
    /** No configuration passes its test. */
    NEVER_TRUE,
    /** No configuration that comes to it passes its test. */
    CONTRADICTS_CONTEXT,
    /**
     * No one test is at fault: the words are filtered out, or overwritten, wherever they are
     * listed.
     */
    LOST
  }
}
