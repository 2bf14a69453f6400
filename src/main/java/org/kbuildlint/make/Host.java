package org.kbuildlint.make;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.make.syntax.ParsedMakefile;
import org.kbuildlint.make.value.Span;

/**
 * What the evaluator needs from the world around it. Names are spelt as the Makefile spells them.
 */
public interface Host {
  /** The build system's lists; none for plain make. */
  default ListConventions lists() {
    return new ListConventions(List.of(), "\n", "", word -> false);
  }

  /**
   * The variables that each run reads anew, as it does the configuration, in the run's own
   * conditions.
   */
  default Environment configuration() {
    return name -> null;
  }

  /**
   * A condition that holds wherever this one does, and is the same while every switch is as the
   * tree sets it, but no longer tells the switches apart.
   */
  default Condition coarsened(Condition condition) {
    return condition;
  }

  /** What is left of a condition with every switch as the tree sets it. */
  default Condition asWritten(Condition condition) {
    return condition;
  }

  /** The absolute, normalized form of a name. */
  String absolute(String name);

  /** The files that match a pattern; nothing if it looks where the tree cannot tell. */
  Optional<List<String>> glob(String pattern);

  /**
   * The Makefile of that name; nothing if it is absent.
   *
   * @throws IOException with a plain reason, if it cannot be read
   */
  Optional<ParsedMakefile> script(String name) throws IOException;

  /** The absolute name without links, if the file is surely there. */
  default Optional<String> realPath(String name) {
    return Optional.empty();
  }

  /** Whether an include may mean this file, where nothing but its name speaks for that. */
  default boolean mayBeMeant(String name) {
    return true;
  }

  /** A condition for what may be so, but is too doubtful to hold against anyone. */
  default Condition perhaps() {
    return Condition.FALSE;
  }

  /**
   * A gate that no configuration opens is still followed, under the condition returned here, to see
   * what it keeps out. False skips it.
   *
   * @param isElse whether it is the branch after the test's {@code else}
   */
  default Condition ghostOf(Span gate, boolean isElse, List<String> variables) {
    return Condition.FALSE;
  }

  /** What a closed gate is said to read: for a variable that only copies another, that one. */
  default List<String> originalsOf(List<String> variables) {
    return variables;
  }

  /** Whether people give the variable to make, so that any test of it may go either way. */
  default boolean isUsers(String variable) {
    return false;
  }

  /** Hears of the text that a {@code ?=} gives a variable. */
  default void noteDefault(String variable, String text) {}

  /** Hears that an assignment's unknown name may mean any variable that matches a glob. */
  default void noteMaybeAssigned(String glob) {}

  /** When a variable does not have the value that the Makefile gives it, because users edit it. */
  default Condition edited(String variable) {
    return Condition.FALSE;
  }
}
