package org.kbuildlint.analysis.includes;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.kbuildlint.kbuild.graph.BuildGraph;
import org.kbuildlint.kbuild.project.Project;
import org.kbuildlint.kconfig.model.SymbolCatalog;
import org.kbuildlint.kconfig.syntax.Type;
import org.kbuildlint.preprocessor.CodeLine;
import org.kbuildlint.preprocessor.Include;
import org.kbuildlint.preprocessor.Include.Form;
import org.kbuildlint.preprocessor.IncludeGraph;
import org.kbuildlint.preprocessor.MacroDefinition;
import org.kbuildlint.preprocessor.MacroQuery;
import org.kbuildlint.preprocessor.Macros;
import org.kbuildlint.preprocessor.Macros.Expansion;
import org.kbuildlint.preprocessor.Outline;
import org.kbuildlint.source.Lazy;
import org.kbuildlint.source.PathWord;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/**
 * Works out the names in directives that macros spell. A definition may come from the file, from
 * those that include it, from what any of them includes, from a Makefile or from Kconfig.
 */
final class ComputedIncludes {
  /**
   * What a directive can name.
   *
   * @param plain the directives that it amounts to
   * @param open globs for the names that could not be worked out
   */
  record Names(List<Include> plain, List<String> open) {
    static final Names NONE = new Names(List.of(), List.of());
  }

  /** So many included files are read in any case, for the other definitions of a macro. */
  private static final int ALWAYS_READ = 16;

  private static final int MAX_READ = 1024;

  /** The kernel's helpers, whose headers a module's tree lacks. */
  private static final Map<String, String> KERNEL_MACROS =
      Map.of(
          "__stringify", "(text...) __quoted(text)",
          "__quoted", "(text...) #text",
          "__PASTE", "(left, right) __pasted(left, right)",
          "__pasted", "(left, right) left ## right");

  private final SourceTree tree;
  private final Project project;
  private final BuildGraph graph;

  private final IncludeGraph includes;
  private final CompilerOptions options;
  private final Map<String, Map<String, List<String>>> definitions = new HashMap<>();
  private final Map<String, List<String>> included = new HashMap<>();
  private final Supplier<Map<String, List<String>>> givenAnywhere;

  ComputedIncludes(
      Project project, BuildGraph graph, IncludeGraph includes, CompilerOptions options) {
    this.tree = project.dialect().tree();
    this.project = project;
    this.graph = graph;
    this.includes = includes;
    this.options = options;
    givenAnywhere = Lazy.of(() -> options.forAny(graph.sources()).macros());
  }

  /** Reading headers costs much, so it is done only where it can change a source's class. */
  Names namesIn(String file, Include directive) {
    Set<String> read = new LinkedHashSet<>(List.of(file));
    if (valuesOf(directive.operand()).isPresent()) {
      return namesGiven(directive, List.of(file), read, Map.of());
    }
    for (Set<String> ring = Set.of(file); !ring.isEmpty() && read.size() < MAX_READ; ) {
      if (canOnlyNameHeader(directive, read)) {
        return Names.NONE;
      }
      List<String> outer = ring.stream().flatMap(includes::includersOf).toList();
      ring = new LinkedHashSet<>(outer);
      ring.removeAll(read);
      read.addAll(ring);
    }
    List<String> users = List.copyOf(read);
    Names nearby = namesGiven(directive, users, read, Map.of());
    boolean namesHeaders =
        directive.form() == Form.COMPUTED
            && file.endsWith(".h")
            && nearby.open.isEmpty()
            && nearby.plain.stream().allMatch(Include::namesHeader);
    if (namesHeaders || users.stream().allMatch(user -> graph.nodesOf(user).isEmpty())) {
      return nearby;
    }
    Map<String, List<String>> given = options.forAny(users).macros();
    Deque<String> unfollowed = new ArrayDeque<>(users);
    for (int more = ALWAYS_READ; ; more *= 2) {
      follow(unfollowed, read, users.size() + more);
      Names names = namesGiven(directive, users, read, given);
      if (names.open.isEmpty() || unfollowed.isEmpty() || more >= MAX_READ) {
        return unlessOptional(names, file, directive, read, given);
      }
    }
  }

  /**
   * Under an {@code #ifdef} of its own macro, which nothing defines, a user names a file of theirs.
   */
  private Names unlessOptional(
      Names names,
      String file,
      Include directive,
      Set<String> read,
      Map<String, List<String>> given) {
    MacroQuery isDefined = new MacroQuery(MacroQuery.Kind.DEFINED, directive.operand());
    return Outline.of(tree, file).wayTo(directive.line()).stream()
                .anyMatch(turn -> turn.test().equals(isDefined))
            && definitionsOf(directive.operand(), read, given).isEmpty()
        ? Names.NONE
        : names;
  }

  /** The first of the users has the directive. */
  private Names namesGiven(
      Include directive, List<String> users, Set<String> read, Map<String, List<String>> given) {
    Set<Expansion> texts = expand(directive.operand(), read, given, new HashMap<>());
    return directive.form() == Form.PASSED
        ? passed(texts, users, directive.line())
        : named(texts, users.get(0), directive.line());
  }

  /**
   * What an operand may come to, with the definitions of some files, of Kconfig and of any
   * Makefile.
   */
  Set<Expansion> expand(String operand, Set<String> files) {
    return expand(operand, files, givenAnywhere.get(), new HashMap<>());
  }

  /** It notes in the last map the definitions of each name that it comes to. */
  private Set<Expansion> expand(
      String operand,
      Set<String> files,
      Map<String, List<String>> given,
      Map<String, List<String>> known) {
    return Macros.expand(
        operand, name -> known.computeIfAbsent(name, absent -> definitionsOf(name, files, given)));
  }

  /**
   * The names that an operand reads, with the definitions of some files. Each tells whether those
   * leave it undefined.
   */
  Map<String, Boolean> macrosReadBy(String operand, Set<String> files) {
    Map<String, List<String>> known = new HashMap<>();
    Set<Expansion> texts = expand(operand, files, Map.of(), known);
    Map<String, Boolean> read = new HashMap<>();
    known.forEach(
        (name, found) -> {
          if (found.stream().anyMatch(text -> !text.startsWith("("))) {
            read.put(name, false);
          }
        });
    texts.stream().flatMap(Expansion::undefinedNames).forEach(name -> read.put(name, true));
    return read;
  }

  /** As for a tracepoint's header, whose hundreds of users need then not be read. */
  private boolean canOnlyNameHeader(Include directive, Set<String> files) {
    return directive.operand().contains("(")
        && Macros.expand(
                directive.operand(),
                name ->
                    definitionsOf(name, files, Map.of()).stream()
                        .filter(definition -> definition.startsWith("("))
                        .toList())
            .stream()
            .allMatch(
                text -> Include.naming(text.literal(), 0).filter(Include::namesHeader).isPresent());
  }

  /** Adds what the files include, the nearest first, until so many have been read. */
  private void follow(Deque<String> unfollowed, Set<String> read, int enough) {
    while (!unfollowed.isEmpty() && read.size() < enough) {
      includedBy(unfollowed.pop()).stream().filter(read::add).forEach(unfollowed::add);
    }
  }

  List<String> includedBy(String file) {
    return included.computeIfAbsent(file, absent -> includes.includedBy(file).toList());
  }

  private Names named(Set<Expansion> texts, String file, int line) {
    Names names = new Names(new ArrayList<>(), new ArrayList<>());
    for (Expansion text : texts) {
      // Where the macro that adds the quotes is not at hand, its argument may still show the name.
      List<Include> plain =
          Include.naming(text.literal(), line)
              .map(List::of)
              .orElseGet(() -> spelt(text.literal(), line));
      boolean isFound =
          plain.stream()
              .anyMatch(
                  one ->
                      !includes
                          .files()
                          .meanings(TreePaths.folderOf(file), one.operand())
                          .isEmpty());
      if (isFound) {
        names.plain.addAll(plain);
      } else if (!text.literal().equals("\"\"")
          && !StringUtils.stripEnd(text.literal(), "\">)").endsWith(".h")) {
        names.open.add(Include.naming(text.glob(), line).map(Include::operand).orElse("*"));
      }
    }
    return names;
  }

  /** A name may reach the assembler as any macro's argument, so each one that is spelt counts. */
  private Names passed(Set<Expansion> texts, List<String> users, int line) {
    Stream<String> code =
        users.stream()
            .flatMap(user -> CodeLine.in(tree, user).stream())
            .filter(one -> !one.isDirective() || !one.tokens().contains("include"))
            .map(CodeLine::text);
    return new Names(
        Stream.concat(texts.stream().map(text -> text.literal().replace("\"\"", "")), code)
            .flatMap(text -> spelt(text, line).stream())
            .toList(),
        List.of());
  }

  private static List<Include> spelt(String text, int line) {
    return PathWord.withSuffix(text, "cS").stream()
        .map(name -> new Include(Form.SEARCHED, name.text(), line))
        .toList();
  }

  private List<String> definitionsOf(
      String name, Set<String> files, Map<String, List<String>> given) {
    Optional<List<String>> settled =
        Optional.ofNullable(KERNEL_MACROS.get(name)).map(List::of).or(() -> valuesOf(name));
    return settled.orElseGet(
        () ->
            Stream.concat(
                    files.stream()
                        .filter(file -> Outline.of(tree, file).changes(name))
                        .flatMap(file -> definitionsIn(file, name)),
                    given.getOrDefault(name, List.of()).stream())
                .distinct()
                .toList());
  }

  /** A string that the user types in names a file of the user's own. */
  private Optional<List<String>> valuesOf(String macro) {
    String prefix = project.dialect().prefix();
    if (!macro.startsWith(prefix)) {
      return Optional.empty();
    }
    SymbolCatalog.Shape shape = project.catalog().shapeOf(macro.substring(prefix.length()));
    Stream<String> values =
        shape.type() == Type.STRING
            ? Stream.concat(shape.values().stream(), Stream.of("")).map(text -> '"' + text + '"')
            : Stream.concat(shape.values().stream(), shape.isOpen() ? Stream.of("*") : Stream.of());
    return Optional.of(values.map(" "::concat).toList()).filter(any -> shape.type().isText());
  }

  private Stream<String> definitionsIn(String file, String macro) {
    return definitions
        .computeIfAbsent(
            file,
            absent ->
                MacroDefinition.in(tree, file).stream()
                    .collect(
                        Collectors.groupingBy(
                            MacroDefinition::name,
                            Collectors.mapping(MacroDefinition::text, Collectors.toList()))))
        .getOrDefault(macro, List.of())
        .stream();
  }
}
