package org.kbuildlint.analysis.gates;

import java.util.List;
import java.util.Optional;
import java.util.SortedSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.kbuildlint.analysis.conditions.Explanation;
import org.kbuildlint.source.Location;

/**
 * A gate that never opens, though the build comes to it.
 *
 * @param isElse whether it is the way past the test's {@code else}
 * @param variable the one to blame, as the Makefile spells it
 * @param cause what is wrong with the variable
 * @param root a clause that is the same for the gates that one change would open
 * @param listed the objects and folders that it keeps out
 * @param readOn the architectures that come to it; none if all do
 * @param definedOn for a variable that is no symbol there, the architectures where it is one
 * @param unreadDefinition where a Kconfig file that nothing sources defines the variable
 * @param reasons the Kconfig lines to blame, which are looked for only if they are read
 * @param units the sources that are dead because of it
 */
public record DeadGate(
    Location location,
    boolean isElse,
    String variable,
    Cause cause,
    String root,
    List<Listed> listed,
    List<String> readOn,
    List<String> definedOn,
    Optional<Location> unreadDefinition,
    List<Explanation.Reason> reasons,
    SortedSet<String> units) {
  private static final int MAX_NAMED = 3;

  /**
   * An object or folder behind the gate.
   *
   * @param isDead whether it is proved that no other line builds it, or any source of it
   */
  public record Listed(String name, boolean isDead) {}

  /** What is wrong, and why. {@code where} is empty, or limits the claim, as " on arm" does. */
  public String sentence(String where) {
    String what =
        Stream.of(
                claim(true, where),
                claim(false, (isElse ? " from the else branch" : " from here") + where))
            .filter(claim -> !claim.isEmpty())
            .collect(Collectors.joining(", and "));
    String readers =
        !where.isEmpty()
            ? ""
            : readOn.isEmpty()
                ? " on any architecture"
                : " on " + String.join(", ", readOn) + ", where this line is read";
    String scope = definedOn.isEmpty() ? "" : readers;
    String needs =
        " never has the value that " + (isElse ? "the else branch" : "this line") + " needs";
    return what
        + ": "
        + switch (cause) {
          case NO_FEATURE ->
              variable
                  + (definedOn.isEmpty()
                      ? unreadDefinition
                          .map(
                              place ->
                                  " is defined only in "
                                      + place.path()
                                      + ", which no Kconfig file sources")
                          .orElse(" is no Kconfig symbol, and no Makefile sets it")
                      : " is no Kconfig symbol"
                          + scope
                          + "; it is one on "
                          + String.join(", ", definedOn));
          case NEVER_ENABLED -> variable + " cannot be enabled" + scope;
          case NEVER_TRUE -> variable + needs + scope;
          case CONTRADICTS_CONTEXT -> variable + needs + " while the build comes to it";
          case SET_LATER ->
              variable + " is no Kconfig symbol, and is set only after this line is read";
          case SET_ELSEWHERE ->
              variable + " is no Kconfig symbol, and no line that sets it takes effect here";
          case CLOSED_WHERE_DEFINED ->
              variable
                  + " is a symbol only on "
                  + String.join(", ", definedOn)
                  + ", where the conditional around this line is never passed";
          case FIXED_TEXT ->
              "this test compares fixed text"
                  + (namesSymbol() ? "; did you mean $(" + variable + ")?" : "");
          case LOST ->
              "no configuration keeps "
                  + (listed.size() == 1 ? "it" : "them")
                  + " in a list that is built";
        };
  }

  /** Where no variable is to blame, the first thing that is listed stands in for it. */
  private boolean namesSymbol() {
    return variable.chars().allMatch(Character::isJavaIdentifierPart)
        && listed.stream().noneMatch(one -> one.name.equals(variable));
  }

  private String claim(boolean ofDead, String limit) {
    List<String> names =
        listed.stream().filter(one -> one.isDead == ofDead).map(Listed::name).toList();
    if (names.isEmpty()) {
      return "";
    }
    return String.join(", ", names.subList(0, Math.min(names.size(), MAX_NAMED)))
        + (names.size() > MAX_NAMED ? " and " + (names.size() - MAX_NAMED) + " more" : "")
        + (names.size() == 1 ? " is" : " are")
        + " never built"
        + limit;
  }

  /** Why a gate never opens. */
  public enum Cause {
    /** Its variable is no symbol where the line is read, and no Makefile sets it. */
    NO_FEATURE,
    /** Its variable is no symbol, and make sets it only after it has read the line. */
    SET_LATER,
    /** Its variable is no symbol, and is set only where the line does not see it. */
    SET_ELSEWHERE,
    /** The architectures that have its symbol read the Makefile, but never come to the line. */
    CLOSED_WHERE_DEFINED,
    /** Its test reads no variable at all. */
    FIXED_TEXT,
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
    LOST;

    /** Whether the fault lies in the variable's being no symbol, and not in what Kconfig allows. */
    public boolean isNoFeature() {
      return this == NO_FEATURE || this == SET_LATER || this == SET_ELSEWHERE;
    }
  }
}
