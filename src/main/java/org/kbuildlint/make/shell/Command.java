package org.kbuildlint.make.shell;

import java.util.List;

/** A shell command, parsed. */
sealed interface Command {
  /**
   * A program with its arguments. A silent one has its output thrown away.
   *
   * @param patterns the words that the shell replaces by the files that they match
   */
  record Simple(List<String> words, List<String> patterns, boolean isSilent) implements Command {}

  record Pipe(List<Simple> stages) implements Command {}

  record Not(Command inner) implements Command {}

  /** {@code if}, and so also {@code &&} and {@code ||}. */
  record Branch(Command test, Command then, Command otherwise) implements Command {}

  /** The empty one leaves the status as it was. */
  record Sequence(List<Command> steps) implements Command {}

  record Subshell(Command inner) implements Command {}

  /** The commands that a compound one is made of. */
  default List<Command> parts() {
    if (this instanceof Branch branch) {
      return List.of(branch.test, branch.then, branch.otherwise);
    }
    if (this instanceof Sequence sequence) {
      return sequence.steps;
    }
    return this instanceof Not not
        ? List.of(not.inner)
        : this instanceof Subshell subshell ? List.of(subshell.inner) : List.of();
  }
}
