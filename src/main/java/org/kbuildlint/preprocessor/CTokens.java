package org.kbuildlint.preprocessor;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A run of C tokens, with their brackets matched. It keeps offsets and hash codes, and makes text
 * only of the tokens that are asked for. Past either end there are tokens of no text.
 */
public final class CTokens {
  public static final List<String> INCREMENTS = List.of("++", "--");

  /** The operators that make a variable's new value from its old one. */
  public static final List<String> UPDATES =
      Stream.concat(INCREMENTS.stream(), Stream.of("+=", "-=", "|=", "&=", "^=", "*=", "/="))
          .toList();

  private static final int HASH = 0;
  private static final int START = 1;
  private static final int END = 2;
  private static final int LINE = 3;
  private static final int PARTNER = 4;
  private static final int FIELDS = 5;
  private static final List<String> TYPEOF =
      List.of("typeof", "__typeof__", "__typeof", "typeof_member");
  private static final List<String> AFTER_OPERAND = List.of(",", ";", ")", "}");

  private final byte[] content;
  private int[] fields = new int[64 * FIELDS];
  private int size;
  private int[] open = new int[16];
  private int depth;
  private boolean hasStrayBracket;

  CTokens(byte[] content) {
    this.content = content;
  }

  /** Adds the rest of the lexer's line. */
  void addLine(CLexer lexer) {
    for (int c = lexer.skipSpace(); c != CLexer.END; c = lexer.skipSpace()) {
      if ((size + 1) * FIELDS > fields.length) {
        fields = Arrays.copyOf(fields, 2 * fields.length);
      }
      int at = size++ * FIELDS;
      fields[at + START] = lexer.offset();
      fields[at + LINE] = lexer.line();
      fields[at + HASH] = lexer.hashOfToken();
      fields[at + END] = lexer.offset();
      fields[at + PARTNER] = size - 1;
      match(c);
    }
  }

  private void match(int c) {
    if (c == '(' || c == '[' || c == '{') {
      open = depth < open.length ? open : Arrays.copyOf(open, 2 * depth);
      open[depth++] = size - 1;
    } else if (c == ')' || c == ']' || c == '}') {
      int opener = c == ')' ? '(' : c == ']' ? '[' : '{';
      if (depth > 0 && hash(open[depth - 1]) == opener) {
        depth--;
        fields[open[depth] * FIELDS + PARTNER] = size - 1;
        fields[(size - 1) * FIELDS + PARTNER] = open[depth];
      } else {
        hasStrayBracket = true;
      }
    }
  }

  /** Whether each bracket since the last call has its partner. No later one can match them. */
  boolean closeBrackets() {
    boolean isBalanced = depth == 0 && !hasStrayBracket;
    depth = 0;
    hasStrayBracket = false;
    return isBalanced;
  }

  /** Gives up the room for more tokens. */
  void trim() {
    fields = Arrays.copyOf(fields, size * FIELDS);
  }

  public int size() {
    return size;
  }

  private int field(int token, int field) {
    return token >= 0 && token < size ? fields[token * FIELDS + field] : 0;
  }

  /** That of its text. */
  int hash(int token) {
    return field(token, HASH);
  }

  public int line(int token) {
    return field(token, LINE);
  }

  /** Whether no blank parts it from the token before. */
  boolean isGlued(int token) {
    return field(token, START) == field(token - 1, END);
  }

  public String text(int token) {
    int start = field(token, START);
    return new String(content, start, field(token, END) - start, ISO_8859_1);
  }

  public boolean is(int token, String text) {
    return hash(token) == text.hashCode()
        && field(token, END) - field(token, START) == text.length();
  }

  public boolean isAny(int token, List<String> texts) {
    for (int i = 0; i < texts.size(); i++) {
      if (is(token, texts.get(i))) {
        return true;
      }
    }
    return false;
  }

  /** Whether it is an identifier or a keyword. */
  public boolean isName(int token) {
    int first = token >= 0 && token < size ? content[field(token, START)] | 0x20 : 0;
    return first >= 'a' && first <= 'z' || first == ('_' | 0x20);
  }

  /** Whether it is a name without a small letter, as those of macros are. */
  public boolean isUpperCase(int token) {
    return isName(token) && text(token).chars().noneMatch(Character::isLowerCase);
  }

  /** Whether it is a name that a bracket follows. */
  public boolean isCall(int token) {
    return is(token + 1, "(") && isName(token);
  }

  /** Whether it names a member of a structure. */
  public boolean isMember(int token) {
    return is(token - 1, ".") || is(token - 1, "->");
  }

  /** Whether it is one of the spellings of {@code typeof}. */
  public boolean isTypeof(int token) {
    return isAny(token, TYPEOF);
  }

  /** Whether it is an operator that gives a variable a new value. */
  public boolean assigns(int token) {
    return is(token, "=") || isAny(token, UPDATES);
  }

  /** Whether it is no operator, so that what stands before it is a whole operand. */
  public boolean endsOperand(int token) {
    return isAny(token, AFTER_OPERAND);
  }

  /** The bracket that matches this one; for any other token, itself. */
  public int partner(int token) {
    return token >= 0 && token < size ? field(token, PARTNER) : token;
  }

  /** The token after this one, or after its bracket has closed. */
  public int next(int token) {
    return Math.max(token, partner(token)) + 1;
  }

  /** The innermost opening bracket around a token, from {@code first} on; else -1. */
  public int enclosing(int token, int first) {
    for (int at = token - 1; at >= first; at = Math.min(at, partner(at)) - 1) {
      if (partner(at) > at) {
        return at;
      }
    }
    return -1;
  }

  /** The tokens from {@code from} to before {@code to}. */
  public record Range(int from, int to) {
    public boolean holds(int token) {
      return token >= from && token < to;
    }

    public IntStream indices() {
      return IntStream.range(from, to);
    }
  }

  /** What stands between an opening bracket and its partner. */
  public Range inside(int bracket) {
    return new Range(bracket + 1, Math.max(bracket + 1, partner(bracket)));
  }

  /**
   * An operand with the brackets around it and the casts before it, which leave its value alone.
   */
  public Range withBracketsAndCasts(Range operand) {
    int from = operand.from;
    int to = operand.to;
    while (true) {
      int partner = partner(from - 1);
      if (is(from - 1, "(") && partner == to && !isName(from - 2)) {
        from--;
        to++;
      } else if (followsCast(from)) {
        from = partner;
      } else {
        return new Range(from, to);
      }
    }
  }

  /** In {@code (a) & b} the brackets may hold a value, so there they must end as a type does. */
  private boolean followsCast(int token) {
    int opener = partner(token - 1);
    return is(token - 1, ")")
        && opener < token - 1
        && !isName(opener - 1)
        && (!is(token, "&") || isAny(token - 2, List.of("*", "long")));
  }

  /** The pieces between the separators that stand in no bracket. */
  public List<Range> split(Range range, List<String> separators) {
    List<Range> pieces = new ArrayList<>();
    int start = range.from;
    for (int at = start; at < range.to; at = next(at)) {
      if (isAny(at, separators)) {
        pieces.add(new Range(start, at));
        start = at + 1;
      }
    }
    pieces.add(new Range(start, range.to));
    return pieces;
  }

  /** The arguments of a call, or the parameters of a definition, given its name. */
  public List<Range> argumentsOf(int callee) {
    return split(inside(callee + 1), List.of(","));
  }

  /** What follows the operator after a name, up to the end of that expression. */
  public Range assignedAt(int name) {
    int end = name + 2;
    while (end < size && !is(end, ";") && !is(end, ",") && partner(end) >= end) {
      end = next(end);
    }
    return new Range(name + 2, end);
  }

  /** The test such as {@code IS_ENABLED(CONFIG_PCI)} that starts at a token. */
  public Optional<MacroQuery> optionTestAt(int token) {
    return isCall(token)
        ? MacroQuery.Kind.askedBy(text(token)).map(kind -> new MacroQuery(kind, text(token + 2)))
        : Optional.empty();
  }

  /** Whether some code holds such a test. */
  public boolean testsOption(Range code) {
    return code.indices().anyMatch(at -> optionTestAt(at).isPresent());
  }

  /** The names of the functions that seem to be defined in a range, at any depth of brackets. */
  Stream<String> functionsIn(Range range) {
    return range
        .indices()
        .filter(
            at ->
                isCall(at)
                    && is(next(at + 1), "{")
                    && (isName(at - 1) && !is(at - 1, "else") || is(at - 1, "*")))
        .mapToObj(this::text);
  }

  public boolean holdsAny(Range range, List<String> texts) {
    for (int at = range.from; at < range.to; at++) {
      if (isAny(at, texts)) {
        return true;
      }
    }
    return false;
  }
}
