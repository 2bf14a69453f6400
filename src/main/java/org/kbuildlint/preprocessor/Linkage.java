package org.kbuildlint.preprocessor;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.kbuildlint.preprocessor.CTokens.Range;
import org.kbuildlint.preprocessor.Declaration.Kind;
import org.kbuildlint.source.PathWord;
import org.kbuildlint.source.SourceTree;

/**
 * What a file means to the linker, in a form that is small enough to keep for a whole tree.
 *
 * @param definitions the functions and variables that it defines for other files
 * @param possible the other names that it may define, or may declare weak
 * @param aliased the names that a macro stands for, under which a template may define something
 * @param arguments the names that it gives to macros at the top level, which may paste others of
 *     them
 * @param locals the hash codes of the names of its macros, static functions, prototypes and {@code
 *     extern} variables
 * @param used the names that it calls, takes the address of, or puts in a table
 */
public record Linkage(
    List<Name> definitions,
    List<Name> possible,
    List<Name> aliased,
    List<String> arguments,
    int[] locals,
    List<String> used) {
  /**
   * A name at its definition.
   *
   * @param line 0 if no conditional stands around it
   */
  public record Name(String text, int line) {}

  public static final SourceTree.Reader<Linkage> OF_C =
      (content, length) -> of(CFile.parse(content, length));

  /** For assembly, linker scripts and Rust, which may define any name that they hold. */
  public static final SourceTree.Reader<Linkage> OF_TEXT =
      (content, length) ->
          new Linkage(
              List.of(),
              wordsIn(new String(content, 0, length, StandardCharsets.ISO_8859_1)),
              List.of(),
              List.of(),
              new int[0],
              List.of());

  private static final List<String> ALIASES = List.of("weak", "__weak__", "alias", "__alias__");
  private static final List<String> ASSEMBLY = List.of("asm", "__asm__", "__asm");

  private static Linkage of(CFile file) {
    List<Name> definitions = new ArrayList<>();
    List<Name> possible = new ArrayList<>();
    file.weakNames().forEach(name -> possible.add(new Name(name, 0)));
    List<Name> aliased = new ArrayList<>();
    Set<String> arguments = new HashSet<>();
    IntStream.Builder locals = IntStream.builder();
    CTokens code = file.code();
    for (Declaration one : file.declarations()) {
      if (one.isLocal()
          || one.kind() == Kind.OTHER
              && (code.isCall(one.nameAt()) || one.says(List.of("extern")))) {
        locals.add(one.tokens().hash(one.nameAt()));
      }
      int line = file.isInConditional(one.line()) ? one.line() : 0;
      if (one.kind() == Kind.MACRO) {
        one.tokens().functionsIn(one.body()).forEach(name -> possible.add(new Name(name, 0)));
        if (!one.takesArguments()
            && one.body().to() == one.body().from() + 1
            && one.tokens().isName(one.body().from())) {
          aliased.add(new Name(one.tokens().text(one.body().from()).intern(), line));
        }
      }
      if (one.kind() == Kind.OTHER || one.kind() == Kind.VARIABLE) {
        // Braces that we do not understand may hide functions.
        code.functionsIn(one.head()).forEach(name -> possible.add(new Name(name, 0)));
      }
      if (one.isLocal()) {
        // A function that is inline but not static is global if it has a prototype.
        if (one.kind() == Kind.FUNCTION && !one.says(List.of("static", "extern"))) {
          possible.add(new Name(one.name().intern(), 0));
        }
        continue;
      }
      if (one.isGlobal() && file.isBalanced()) {
        definitions.add(new Name(one.name().intern(), line));
      }
      if (code.isAny(one.nameAt(), ASSEMBLY)) {
        one.body()
            .indices()
            .forEach(
                at ->
                    possible.addAll(
                        wordsIn(code.text(at).replace("\\t", " ").replace("\\n", " "))));
      }
      namesOpenIn(one).forEach(name -> possible.add(new Name(name.intern(), line)));
      if (!one.name().startsWith("EXPORT_")) {
        one.macroCalls()
            .boxed()
            .flatMap(macro -> namesGivenTo(macro, code))
            .forEach(name -> arguments.add(name.intern()));
      }
    }
    if (!file.isBalanced()) {
      namesIn(code, at -> true).forEach(name -> possible.add(new Name(name, 0)));
      file.exportedNames().forEach(name -> definitions.add(new Name(name, 0)));
    }
    return new Linkage(
        List.copyOf(definitions),
        List.copyOf(possible),
        List.copyOf(aliased),
        List.copyOf(arguments),
        locals.build().toArray(),
        file.isBalanced() ? namesIn(code, at -> isUse(code, at)) : List.of());
  }

  /** The names that a declaration may define in a way that does not show. */
  private static Stream<String> namesOpenIn(Declaration one) {
    CTokens code = one.tokens();
    Range head = one.head();
    if (code.isCall(head.from()) && one.nameAt() == head.from()) {
      // A macro that is given a prototype may make a stub of it.
      return Stream.concat(
          namesGivenTo(one.nameAt(), code),
          code.inside(one.nameAt() + 1)
              .indices()
              .filter(
                  at ->
                      code.isCall(at)
                          && (code.is(at - 1, "*")
                              || code.isName(at - 1)
                                  && !code.isAny(at - 1, List.of("return", "else"))))
              .mapToObj(code::text));
    }
    // What seems to be the name of a variable may be an annotation that we do not know.
    boolean hasSeveralNames =
        one.kind() == Kind.VARIABLE
                && (code.split(new Range(head.from(), one.body().to()), List.of(",")).size() > 1
                    || one.name().startsWith("__"))
            || one.kind() == Kind.OTHER && one.body().to() > one.body().from()
            || one.kind() == Kind.FUNCTION && code.next(one.nameAt() + 1) < head.to();
    return hasSeveralNames || isAlias(one)
        ? new Range(head.from(), one.kind() == Kind.VARIABLE ? one.body().to() : head.to())
            .indices()
            .filter(code::isName)
            .mapToObj(code::text)
        : Stream.empty();
  }

  /** A parameter or a member may have the name of such an attribute. */
  private static boolean isAlias(Declaration one) {
    CTokens code = one.tokens();
    for (int at = one.head().from(); at < one.head().to(); at = code.next(at)) {
      if (code.is(at, "__weak")
          || code.is(at, "__alias")
          || code.is(at, "__attribute__") && code.holdsAny(code.inside(at + 1), ALIASES)) {
        return true;
      }
    }
    return false;
  }

  private static Stream<String> namesGivenTo(int macro, CTokens code) {
    return code.argumentsOf(macro).stream()
        .filter(argument -> argument.to() == argument.from() + 1 && code.isName(argument.from()))
        .map(argument -> code.text(argument.from()));
  }

  private static boolean isUse(CTokens code, int at) {
    return !code.isMember(at)
        && (code.is(at + 1, "(")
            || code.is(at - 1, "&")
            || code.is(at - 1, "=")
                && code.isMember(at - 2)
                && (code.is(at + 1, ",") || code.is(at + 1, ";") || code.is(at + 1, "}")));
  }

  private static List<String> namesIn(CTokens code, IntPredicate isWanted) {
    Set<Integer> seen = new HashSet<>();
    List<String> names = new ArrayList<>();
    for (int at = 0; at < code.size(); at++) {
      if (code.isName(at) && isWanted.test(at) && seen.add(code.hash(at))) {
        names.add(code.text(at).intern());
      }
    }
    return List.copyOf(names);
  }

  private static List<Name> wordsIn(String text) {
    return PathWord.identifiersIn(text).stream()
        .map(PathWord::text)
        .distinct()
        .map(word -> new Name(word.intern(), 0))
        .toList();
  }
}
