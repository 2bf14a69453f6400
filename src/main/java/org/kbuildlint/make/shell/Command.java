package org.kbuildlint.make.shell;

import java.util.List;

/** A shell command, parsed. */
sealed interface Command {
  /** A program with its arguments, and the assignments before it. */
  record Simple(List<ShellWord> words, List<Redirection> redirections) implements Command {}

  /** The operator holds the number of the descriptor, as in {@code 2>&}. */
  record Redirection(String operator, ShellWord target) {}

  record Pipe(List<Command> parts) implements Command {}

  record Not(Command inner) implements Command {}

  /** {@code if}, and so also {@code &&} and {@code ||}. */
  record Branch(Command test, Command then, Command otherwise) implements Command {}

  /** The empty one leaves the status as it was. */
  record Sequence(List<Command> parts) implements Command {}

  record Subshell(Command inner) implements Command {}

  /** {@code for variable in items}. */
  record Loop(String variable, List<ShellWord> items, Command body) implements Command {}

  /** Syntax that we do not model, or that is wrong, with the commands that were found inside. */
  record Opaque(List<Command> parts) implements Command {}

  /** The commands that a compound one is made of. */
  default List<Command> parts() {
    if (this instanceof Branch branch) {
      return List.of(branch.test, branch.then, branch.otherwise);
    } else if (this instanceof Loop loop) {
      return List.of(loop.body);
    }
    return this instanceof Not not
        ? List.of(not.inner)
        : this instanceof Subshell subshell ? List.of(subshell.inner) : List.of();
  }
}
