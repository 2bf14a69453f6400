package org.kbuildlint.analysis.references;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.kbuildlint.analysis.references.LinkageIndex.Local;
import org.kbuildlint.preprocessor.CFile;
import org.kbuildlint.preprocessor.CTokens;
import org.kbuildlint.preprocessor.CTokens.Range;
import org.kbuildlint.preprocessor.ControlFlow;
import org.kbuildlint.preprocessor.Declaration;
import org.kbuildlint.preprocessor.Declaration.Kind;

/** A token in the body of a definition that names a function, a variable or a parameter. */
record Use(Local owner, int token) {
  private static final List<String> BEFORE_EXPRESSION = List.of("return", "else", "do");
  private static final List<String> ENDS_OPERAND = List.of(",", ";", ")", "}");

  CTokens tokens() {
    return owner.declaration().tokens();
  }

  Range body() {
    return owner.declaration().body();
  }

  /** Whether no operator follows, so that the name stands for the whole thing. */
  boolean endsOperand() {
    return endsOperand(tokens(), token + 1);
  }

  static boolean endsOperand(CTokens tokens, int at) {
    return tokens.isAny(at, ENDS_OPERAND);
  }

  /** The places where the code of a file names a function or a variable. */
  static Stream<Use> allOf(String name, String path, CFile file) {
    return file.declarations().stream()
        .filter(one -> one.kind() != Kind.MACRO)
        .flatMap(one -> allIn(new Local(path, one), name));
  }

  /**
   * The same in one definition. An invocation such as {@code module_pci_driver} is a use of the
   * macro too.
   */
  static Stream<Use> allIn(Local owner, String name) {
    Declaration one = owner.declaration();
    if (one.kind() == Kind.INVOCATION && one.name().equals(name)) {
      return Stream.of(new Use(owner, one.nameAt()));
    }
    List<Use> found = mentionsIn(owner, name).toList();
    boolean isShadowed =
        !found.isEmpty()
            && (one.parameters().contains(name)
                || found.stream().anyMatch(Use::isDeclaration)
                || found.stream().anyMatch(Use::isArgumentOfStatement)
                    && found.stream().anyMatch(use -> use.tokens().is(use.token - 1, "&")));
    return isShadowed ? Stream.empty() : found.stream();
  }

  /** The tokens that spell a name, except members and the pieces of a pasted name or a string. */
  static Stream<Use> mentionsIn(Local owner, String name) {
    CTokens tokens = owner.declaration().tokens();
    IntStream spelt = owner.declaration().body().indices().filter(at -> tokens.is(at, name));
    return spelt
        .filter(
            at ->
                !tokens.isMember(at)
                    && !(tokens.is(at - 1, "##") && !tokens.is(at - 2, ","))
                    && !tokens.is(at + 1, "##")
                    && !tokens.is(at - 1, "#"))
        .mapToObj(at -> new Use(owner, at));
  }

  /** It may also be the second in a list, or the argument of a macro such as {@code LIST_HEAD}. */
  boolean isDeclaration() {
    CTokens tokens = tokens();
    return tokens.is(token + 1, "=") && !ControlFlow.startsStatement(tokens, token, body())
        || isLaterDeclarator()
        || isNamedByMacro()
        || tokens.is(token - 1, "*") && (!tokens.isCall(token) || followsType())
        || tokens.isName(token - 1) && !tokens.isAny(token - 1, BEFORE_EXPRESSION);
  }

  /** A macro inside an expression, such as {@code ARRAY_SIZE}, declares nothing. */
  private boolean isNamedByMacro() {
    CTokens tokens = tokens();
    int macro = token - 2;
    return tokens.isCall(macro)
        && tokens.isUpperCase(macro)
        && !tokens.isCall(token)
        && (macro < body().from()
            || tokens.is(macro - 2, "for")
            || tokens.isName(macro - 1) && !tokens.is(macro - 1, "return")
            || ControlFlow.startsStatement(tokens, macro, body()));
  }

  /** It follows a comma of its statement, or a type that ends in a bracket. */
  private boolean isLaterDeclarator() {
    CTokens tokens = tokens();
    int opener = tokens.partner(token - 1);
    if (owner.declaration().kind() == Kind.VARIABLE
        || owner.declaration().kind() == Kind.INVOCATION
        || token == body().from()
        || !tokens.isAny(token + 1, List.of(",", ";", "["))) {
      return false;
    }
    return tokens.is(token - 1, ",") && !tokens.is(tokens.enclosing(token, body().from()), "(")
        || tokens.is(token - 1, "}") && !tokens.is(token + 1, "[")
        || tokens.is(token - 1, ")")
            && tokens.isCall(opener - 1)
            && !ControlFlow.isKeyword(tokens, opener - 1);
  }

  /** Whether its statement has only names and stars before it, as in {@code void *f(int);}. */
  private boolean followsType() {
    CTokens tokens = tokens();
    int first = token;
    while (first > body().from()
        && (tokens.is(first - 1, "*")
            || tokens.isName(first - 1) && !tokens.isAny(first - 1, BEFORE_EXPRESSION))) {
      first--;
    }
    return tokens.isName(first) && ControlFlow.startsStatement(tokens, first, body());
  }

  /** A macro that stands as a statement may declare any of its arguments. */
  private boolean isArgumentOfStatement() {
    CTokens tokens = tokens();
    int callee = tokens.enclosing(token, body().from()) - 1;
    return tokens.isAny(token - 1, List.of("(", ","))
        && endsOperand()
        && tokens.isCall(callee)
        && !ControlFlow.isKeyword(tokens, callee)
        && ControlFlow.startsStatement(tokens, callee, body());
  }
}
