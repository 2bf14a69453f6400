package org.kbuildlint.preprocessor;

import java.util.List;
import java.util.stream.IntStream;
import org.kbuildlint.preprocessor.CTokens.Range;
import org.kbuildlint.preprocessor.Declaration.Kind;

/**
 * Tells the names that the body of a definition declares for itself from those that it takes from
 * outside. It knows no types, so in doubt a name counts as declared.
 */
public final class BlockScope {
  private final Declaration owner;
  private final CTokens tokens;
  private final Range body;

  public BlockScope(Declaration owner) {
    this.owner = owner;
    tokens = owner.tokens();
    body = owner.body();
  }

  /** The tokens that spell a name, except members and the pieces of a pasted name or a string. */
  public IntStream occurrencesOf(String name) {
    return body.indices()
        .filter(
            at ->
                tokens.is(at, name)
                    && !tokens.isMember(at)
                    && !(tokens.is(at - 1, "##") && !tokens.is(at - 2, ","))
                    && !tokens.is(at + 1, "##")
                    && !tokens.is(at - 1, "#"));
  }

  /** The same for a name of the file's scope. There are none if a local name may hide it. */
  public IntStream outerOccurrencesOf(String name) {
    int[] found = occurrencesOf(name).toArray();
    boolean isHidden =
        found.length > 0
            && (owner.parameters().contains(name)
                || IntStream.of(found).anyMatch(this::isDeclaredAt)
                || IntStream.of(found).anyMatch(this::isArgumentOfStatement)
                    && IntStream.of(found).anyMatch(at -> tokens.is(at - 1, "&")));
    return isHidden ? IntStream.empty() : IntStream.of(found);
  }

  /** It may also be the second in a list, or the argument of a macro such as {@code LIST_HEAD}. */
  public boolean isDeclaredAt(int name) {
    return tokens.is(name + 1, "=") && !startsStatement(name)
        || isLaterDeclarator(name)
        || isNamedByMacro(name)
        || tokens.is(name - 1, "*") && (!tokens.isCall(name) || followsType(name))
        || followsTypeName(name);
  }

  /** A macro inside an expression, such as {@code ARRAY_SIZE}, declares nothing. */
  private boolean isNamedByMacro(int name) {
    int macro = name - 2;
    return tokens.isCall(macro)
        && tokens.isUpperCase(macro)
        && !tokens.isCall(name)
        && (macro < body.from()
            || tokens.is(macro - 2, "for")
            || followsTypeName(macro)
            || startsStatement(macro));
  }

  /** It follows a comma of its statement, or a type that ends in a bracket. */
  private boolean isLaterDeclarator(int name) {
    int opener = tokens.partner(name - 1);
    if (owner.kind() == Kind.VARIABLE
        || owner.kind() == Kind.INVOCATION
        || name == body.from()
        || !tokens.isAny(name + 1, List.of(",", ";", "["))) {
      return false;
    }
    return tokens.is(name - 1, ",") && !tokens.is(tokens.enclosing(name, body.from()), "(")
        || tokens.is(name - 1, "}") && !tokens.is(name + 1, "[")
        || tokens.is(name - 1, ")")
            && tokens.isCall(opener - 1)
            && !ControlFlow.isKeyword(tokens, opener - 1);
  }

  /** Whether its statement has only names and stars before it, as in {@code void *f(int);}. */
  private boolean followsType(int name) {
    int first = name;
    while (first > body.from() && (tokens.is(first - 1, "*") || followsTypeName(first))) {
      first--;
    }
    return tokens.isName(first) && startsStatement(first);
  }

  /** Two names in a row are a declaration, unless the first is a word such as {@code else}. */
  private boolean followsTypeName(int token) {
    return tokens.isName(token - 1) && !tokens.is(token - 1, "return") && !startsStatement(token);
  }

  /** A macro that stands as a statement may declare any of its arguments. */
  private boolean isArgumentOfStatement(int name) {
    int callee = tokens.enclosing(name, body.from()) - 1;
    return tokens.isAny(name - 1, List.of("(", ","))
        && tokens.endsOperand(name + 1)
        && tokens.isCall(callee)
        && !ControlFlow.isKeyword(tokens, callee)
        && startsStatement(callee);
  }

  private boolean startsStatement(int token) {
    return ControlFlow.startsStatement(tokens, token, body);
  }
}
