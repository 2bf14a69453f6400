package org.kbuildlint.make;

import java.util.List;
import java.util.function.Predicate;
import org.kbuildlint.make.value.Word;

/**
 * How a build system keeps its lists of what to build. Make itself has no such notion, but the
 * evaluator needs it to follow a gate that never opens, and to bound what an unknown name may mean.
 *
 * @param endings those of a list's name that a variable may give, such as {@code -y}; the first is
 *     the one that a closed gate is followed into
 * @param partEnding that of a list which only holds the parts of something else
 * @param mainList the name, without its ending, of the list that holds what is built
 * @param isListed whether a word names something to build
 */
public record ListConventions(
    List<String> endings, String partEnding, String mainList, Predicate<String> isListed) {
  /** Whether a variable's name is that of a list which is read. */
  boolean isList(String name) {
    return name.endsWith(partEnding) || endings.stream().anyMatch(name::endsWith);
  }

  /** Whether a text has a word that names something to build. */
  boolean listsSomething(String text) {
    return Word.split(text).stream().anyMatch(isListed);
  }
}
