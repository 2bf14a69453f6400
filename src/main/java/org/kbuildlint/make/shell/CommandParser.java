package org.kbuildlint.make.shell;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import org.kbuildlint.make.shell.Tokens.Token;

/** Parses lists, pipes and {@code if}. Anything more is {@link Unsupported}. */
final class CommandParser {
  private static final int MAX_TOKENS = 2_000;
  private static final Command NOTHING = new Command.Sequence(List.of());
  private static final Command SUCCEED = new Command.Simple(List.of("true"), List.of(), false);
  private static final Set<String> CLOSERS = Set.of("then", "elif", "else", "fi", ")");
  private static final Set<String> SEPARATORS = Set.of(";", "&&", "||", "|", "(", ")");

  private final Deque<Token> tokens;

  private CommandParser(List<Token> tokens) {
    Unsupported.unless(!tokens.isEmpty() && tokens.size() <= MAX_TOKENS);
    this.tokens = new ArrayDeque<>(tokens);
  }

  static Command parse(String line) {
    CommandParser parser = new CommandParser(Tokens.of(line));
    Command command = parser.sequence();
    Unsupported.unless(parser.tokens.isEmpty());
    return command;
  }

  private boolean takes(String keyword) {
    boolean isNext = !tokens.isEmpty() && tokens.getFirst().is(keyword);
    if (isNext) {
      tokens.pop();
    }
    return isNext;
  }

  private boolean endsAt(Set<String> keywords) {
    return tokens.isEmpty() || keywords.stream().anyMatch(tokens.getFirst()::is);
  }

  private Command sequence() {
    List<Command> steps = new ArrayList<>();
    do {
      if (!endsAt(CLOSERS)) {
        steps.add(chain());
      }
    } while (takes(";"));
    return new Command.Sequence(steps);
  }

  private Command chain() {
    Command chain = pipe();
    while (true) {
      if (takes("&&")) {
        chain = new Command.Branch(chain, pipe(), NOTHING);
      } else if (takes("||")) {
        chain = new Command.Branch(chain, NOTHING, pipe());
      } else {
        return chain;
      }
    }
  }

  private Command pipe() {
    if (takes("!")) {
      return new Command.Not(pipe());
    }
    if (takes("if")) {
      return conditional();
    }
    if (takes("(")) {
      Command inner = sequence();
      Unsupported.unless(takes(")"));
      return new Command.Subshell(inner);
    }
    List<Command.Simple> stages = new ArrayList<>();
    do {
      stages.add(simple());
    } while (takes("|"));
    return stages.size() == 1 ? stages.get(0) : new Command.Pipe(stages);
  }

  private Command conditional() {
    Command test = sequence();
    Unsupported.unless(takes("then"));
    Command then = sequence();
    if (takes("elif")) {
      return new Command.Branch(test, then, conditional());
    }
    Command otherwise = takes("else") ? sequence() : SUCCEED;
    Unsupported.unless(takes("fi"));
    return new Command.Branch(test, then, otherwise);
  }

  private Command.Simple simple() {
    List<String> words = new ArrayList<>();
    List<String> patterns = new ArrayList<>();
    boolean isSilent = false;
    boolean showsErrors = false;
    while (!endsAt(SEPARATORS)) {
      if (takes(">/dev/null")) {
        isSilent = true;
      } else if (takes("2>/dev/null")) {
        showsErrors = false;
      } else if (takes("2>&1")) {
        showsErrors = !isSilent;
      } else {
        Token word = tokens.pop();
        words.add(word.text());
        if (word.isPattern()) {
          patterns.add(word.text());
        }
      }
    }
    // Redirections apply from the left, so "2>&1 >/dev/null" prints the errors.
    Unsupported.unless(!words.isEmpty() && !(isSilent && showsErrors));
    return new Command.Simple(words, patterns, isSilent);
  }
}
