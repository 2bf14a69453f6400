package org.kbuildlint.make.shell;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Parses shell text. It never fails: what it does not model becomes {@link Command.Opaque}. */
final class ShellParser {
  private static final int MAX_DEPTH = 200;
  private static final Command NOTHING = new Command.Sequence(List.of());
  private static final Command SUCCEED =
      new Command.Simple(
          List.of(new ShellWord(List.of(new ShellWord.Text("true", false)), 0)), List.of());

  /** What can only go on with a compound command, or end it. */
  private static final List<String> CLOSERS =
      List.of("then", "elif", "else", "fi", "do", "done", "esac", "}", ")", "&", "&&", "||", "|");

  private final ShellLexer lexer;
  private int depth;

  private ShellParser(String text) {
    lexer = new ShellLexer(text, () -> closedBy(")"));
  }

  static Command parse(String text) {
    ShellParser parser = new ShellParser(text);
    Command command = parser.sequence();
    return parser.lexer.isDamaged ? new Command.Opaque(List.of(command)) : command;
  }

  /** Reads commands up to one of the keywords, or to the end. */
  private Command sequence(String... ends) {
    if (depth == MAX_DEPTH) {
      return new Command.Opaque(List.of());
    }
    depth++;
    List<Command> steps = new ArrayList<>();
    boolean isWellFormed = true;
    boolean isSeparated = true;
    while (!lexer.isAtEnd() && Stream.of(ends).noneMatch(lexer::isNext)) {
      if (lexer.accept(";") || lexer.accept("\n")) {
        isSeparated = true;
      } else if (CLOSERS.stream().anyMatch(lexer::accept)) {
        isWellFormed = false;
      } else {
        isWellFormed &= isSeparated;
        isSeparated = false;
        steps.add(andOr());
      }
    }
    depth--;
    return isWellFormed ? new Command.Sequence(steps) : new Command.Opaque(steps);
  }

  private Command closedBy(String end) {
    Command inner = sequence(end);
    lexer.isDamaged |= !lexer.accept(end);
    return inner;
  }

  private Command andOr() {
    Command chain = pipe();
    while (true) {
      if (lexer.accept("&&")) {
        chain = new Command.Branch(chain, pipe(), NOTHING);
      } else if (lexer.accept("||")) {
        chain = new Command.Branch(chain, NOTHING, pipe());
      } else {
        return chain;
      }
    }
  }

  private Command pipe() {
    boolean isNegated = lexer.accept("!");
    List<Command> stages = new ArrayList<>();
    do {
      lexer.accept("\n");
      stages.add(command());
    } while (lexer.accept("|"));
    Command pipe = stages.size() == 1 ? stages.get(0) : new Command.Pipe(stages);
    return isNegated ? new Command.Not(pipe) : pipe;
  }

  private Command command() {
    if (lexer.accept("if")) {
      return conditional();
    } else if (lexer.accept("(")) {
      return new Command.Subshell(closedBy(")"));
    } else if (lexer.accept("for")) {
      List<ShellWord> head = simple().words();
      closedBy("do");
      return head.size() > 1 && head.get(1).is("in")
          ? new Command.Loop(head.get(0).text(), head.subList(2, head.size()), closedBy("done"))
          : new Command.Opaque(List.of(closedBy("done")));
    } else if (lexer.accept("while") || lexer.accept("until")) {
      return new Command.Opaque(List.of(closedBy("do"), closedBy("done")));
    } else if (lexer.accept("case")) {
      return new Command.Opaque(List.of(closedBy("esac")));
    }
    return lexer.accept("{") ? new Command.Opaque(List.of(closedBy("}"))) : simple();
  }

  private Command conditional() {
    Command test = closedBy("then");
    Command then = sequence("elif", "else", "fi");
    if (lexer.accept("elif")) {
      return new Command.Branch(test, then, conditional());
    }
    boolean hasElse = lexer.accept("else");
    Command otherwise = closedBy("fi");
    return new Command.Branch(test, then, hasElse ? otherwise : SUCCEED);
  }

  private Command.Simple simple() {
    Command.Simple simple = new Command.Simple(new ArrayList<>(), new ArrayList<>());
    while (!lexer.isAtEnd() && lexer.operator().isEmpty()) {
      lexer
          .redirection()
          .ifPresentOrElse(simple.redirections()::add, () -> simple.words().add(lexer.word()));
    }
    return simple;
  }
}
