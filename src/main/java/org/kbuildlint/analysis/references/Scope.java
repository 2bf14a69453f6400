package org.kbuildlint.analysis.references;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.kbuildlint.analysis.references.LinkageIndex.Local;
import org.kbuildlint.logic.AllOf;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.preprocessor.CFile;
import org.kbuildlint.preprocessor.CTokens;
import org.kbuildlint.preprocessor.CTokens.Range;
import org.kbuildlint.preprocessor.Declaration;
import org.kbuildlint.preprocessor.Declaration.Kind;
import org.kbuildlint.source.Graphs;
import org.kbuildlint.source.Location;

/** What the compiler may see of each name in one file, on one architecture. */
final class Scope {
  final ArchitectureLink link;

  private final String path;
  private final CFile file;
  private final Map<String, List<Local>> own;
  private final Predicate<String> isInSight;
  private final Map<String, List<Local>> known = new HashMap<>();
  private final Map<String, List<Local>> likely = new HashMap<>();

  private Scope(ArchitectureLink link, String path, CFile file, Predicate<String> isInSight) {
    this.link = link;
    this.path = path;
    this.file = file;
    this.isInSight = isInSight;
    own = LinkageIndex.declarationsIn(path, file);
  }

  /** That of the headers which any file may include. */
  static Scope ofSharedHeaders(ArchitectureLink link) {
    return new Scope(link, "", CFile.parse(new byte[0], 0), link::isShared);
  }

  static Scope of(String path, CFile file, ArchitectureLink link) {
    Set<String> included =
        Graphs.reachable(
            List.of(path),
            one ->
                link.analysis
                    .includes()
                    .includedBy(one)
                    .filter(other -> !link.isShared(other) && link.isOfThisBuild(other)));
    return new Scope(
        link,
        path,
        file,
        other -> link.isShared(other) || included.contains(other) && !other.equals(path));
  }

  /** The macros, functions and variables of this name whose bodies the compiler may have. */
  List<Local> definitionsOf(String name) {
    return known.computeIfAbsent(
        name,
        absent -> {
          List<Local> here =
              ownDeclarationsOf(name).filter(one -> one.declaration().isDefinition()).toList();
          return here.stream().anyMatch(one -> whenSure(one).isTrue())
              ? here
              : Stream.concat(here.stream(), link.index().localsNamed(name, isInSight).stream())
                  .filter(one -> !whenPossible(one).isFalse())
                  .toList();
        });
  }

  /**
   * The same, or where nothing in sight explains a name, its definitions in any header. One of
   * those may come in by {@code -include}, by a computed name, or through a shared header.
   */
  List<Local> likelyDefinitionsOf(String name) {
    return likely.computeIfAbsent(
        name,
        absent ->
            !definitionsOf(name).isEmpty()
                    || link.index().declarationsOf(name, isInSight).stream()
                        .anyMatch(prototype -> whenSure(prototype).isTrue())
                ? definitionsOf(name)
                : link.index()
                    .localsNamed(name, other -> other.endsWith(".h") && link.isOfThisBuild(other)));
  }

  /** The places where the code of the file names a function or a variable. */
  Stream<Use> usesOf(String name) {
    return file.declarations().stream()
        .filter(one -> one.kind() != Kind.MACRO)
        .flatMap(one -> Use.allIn(new Local(path, one), name));
  }

  /** The same for a definition. There are none unless it is one of the file's own. */
  Stream<Use> usesOf(Local definition) {
    return definition.path().equals(path)
        ? usesOf(definition.declaration().name())
        : Stream.empty();
  }

  /** An earlier prototype may say so, or a macro such as {@code STATIC}. */
  boolean isStatic(Declaration one) {
    return one.isLocal()
        || ownDeclarationsOf(one.name())
            .map(Local::declaration)
            .anyMatch(other -> other.isLocal() && other.kind() != Kind.MACRO)
        || new Range(one.head().from(), one.nameAt())
            .indices()
            .mapToObj(one.tokens()::text)
            .flatMap(word -> definitionsOf(word).stream())
            .map(Local::declaration)
            .anyMatch(
                macro ->
                    macro.kind() == Kind.MACRO
                        && macro.tokens().holdsAny(macro.body(), List.of("static")));
  }

  /** Whether the file has a prototype of its own for a function. */
  boolean declaresItself(String name) {
    return ownDeclarationsOf(name).anyMatch(one -> one.declaration().kind() == Kind.OTHER);
  }

  /** The prototypes and definitions of a name, in the file and in any header of this build. */
  Stream<Local> declarationsOf(String name) {
    return Stream.concat(
        ownDeclarationsOf(name), link.index().declarationsOf(name, link::isOfThisBuild).stream());
  }

  private Stream<Local> ownDeclarationsOf(String name) {
    return own.getOrDefault(name, List.of()).stream();
  }

  Condition whenPossible(Local definition) {
    return whenPossible(definition, definition.declaration().nameAt());
  }

  /** When a token of a definition may pass the preprocessor. */
  Condition whenPossible(Local definition, int token) {
    return link.whenPossible(lineOf(definition, token));
  }

  Condition whenSure(Local definition) {
    return whenSure(definition, definition.declaration().nameAt());
  }

  /** When a token of a definition surely passes the preprocessor. */
  Condition whenSure(Local definition, int token) {
    return link.whenSure(lineOf(definition, token));
  }

  /**
   * When the preprocessor leaves out no line of a part of a definition, or leaves out all of it.
   */
  AllOf whenWhole(Local definition, Range part) {
    CTokens tokens = definition.declaration().tokens();
    return AllOf.of(
            part.indices()
                .filter(at -> tokens.line(at) != tokens.line(at - 1))
                .mapToObj(at -> whenSure(definition, at)))
        .or(whenPossible(definition).not());
  }

  private static Location lineOf(Local definition, int token) {
    return Location.ofLine(definition.path(), definition.declaration().tokens().line(token));
  }
}
