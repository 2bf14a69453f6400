package org.kbuildlint.preprocessor;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.kbuildlint.kbuild.graph.BuildGraph;
import org.kbuildlint.kbuild.project.Project;
import org.kbuildlint.kconfig.model.SymbolCatalog;
import org.kbuildlint.kconfig.syntax.Type;
import org.kbuildlint.preprocessor.Directive.Form;
import org.kbuildlint.preprocessor.Macros.Expansion;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.Sources;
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
  record Names(List<Directive> plain, List<String> open) {
    static final Names NONE = new Names(List.of(), List.of());
  }

  /** So many included files are read in any case, for the other definitions of a macro. */
  private static final int ALWAYS_READ = 16;

  private static final int MAX_READ = 1024;
  private static final Pattern DEFINE =
      Pattern.compile("[ \\t]*+#[ \\t]*+define[ \\t]++(\\w++)(.*+)");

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
  private final Namesakes namesakes;
  private final CompilerOptions options;
  private final Function<String, Collection<String>> includersOf;
  private final Map<String, String> codes = new HashMap<>();
  private final Map<String, DefinedNames> defined = new HashMap<>();
  private final Map<String, List<String>> included = new HashMap<>();

  ComputedIncludes(
      SourceTree tree,
      Project project,
      BuildGraph graph,
      Namesakes namesakes,
      CompilerOptions options,
      Function<String, Collection<String>> includersOf) {
    this.tree = tree;
    this.project = project;
    this.graph = graph;
    this.namesakes = namesakes;
    this.options = options;
    this.includersOf = includersOf;
  }

  /** Reading headers costs much, so it is done only where it can change a source's class. */
  Names namesIn(String file, Directive directive) {
    Set<String> read = new LinkedHashSet<>(List.of(file));
    if (valuesOf(directive.operand()).isPresent()) {
      return namesGiven(directive, List.of(file), read, Map.of());
    }
    for (Set<String> ring = Set.of(file); !ring.isEmpty() && read.size() < MAX_READ; ) {
      if (canOnlyNameHeader(directive, read)) {
        return Names.NONE;
      }
      List<String> outer = ring.stream().flatMap(in -> includersOf.apply(in).stream()).toList();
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
            && nearby.plain.stream().allMatch(Directive::namesHeader);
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
      Directive directive,
      Set<String> read,
      Map<String, List<String>> given) {
    String macro = Pattern.quote(directive.operand());
    Pattern guarded =
        Pattern.compile(
            "#\\h*+if(def\\h++|\\h++defined[\\h(]++)"
                + macro
                + "[\\s)]++#\\h*+include\\h++"
                + macro);
    return guarded.matcher(codeOf(file)).find()
            && definitionsOf(directive.operand(), read, given).isEmpty()
        ? Names.NONE
        : names;
  }

  /** The first of the users has the directive. */
  private Names namesGiven(
      Directive directive, List<String> users, Set<String> read, Map<String, List<String>> given) {
    Map<String, List<String>> known = new HashMap<>();
    Set<Expansion> texts =
        Macros.expand(
            directive.operand(),
            name -> known.computeIfAbsent(name, absent -> definitionsOf(name, read, given)));
    return directive.form() == Form.PASSED ? passed(texts, users) : named(texts, users.get(0));
  }

  /** As for a tracepoint's header, whose hundreds of users need then not be read. */
  private boolean canOnlyNameHeader(Directive directive, Set<String> files) {
    return directive.operand().contains("(")
        && Macros.expand(
                directive.operand(),
                name ->
                    definitionsOf(name, files, Map.of()).stream()
                        .filter(definition -> definition.startsWith("("))
                        .toList())
            .stream()
            .allMatch(
                text ->
                    Directive.naming(text.literal()).filter(Directive::namesHeader).isPresent());
  }

  /** Adds what the files include, the nearest first, until so many have been read. */
  private void follow(Deque<String> unfollowed, Set<String> read, int enough) {
    while (!unfollowed.isEmpty() && read.size() < enough) {
      included.computeIfAbsent(unfollowed.pop(), this::includedBy).stream()
          .filter(read::add)
          .forEach(unfollowed::add);
    }
  }

  private List<String> includedBy(String file) {
    return Directive.allIn(CText.codeOf(tree, file)).stream()
        .flatMap(
            include -> namesakes.meanings(TreePaths.folderOf(file), include.operand()).stream())
        .toList();
  }

  private Names named(Set<Expansion> texts, String file) {
    Names names = new Names(new ArrayList<>(), new ArrayList<>());
    for (Expansion text : texts) {
      // Where the macro that adds the quotes is not at hand, its argument may still show the name.
      List<Directive> plain =
          Directive.naming(text.literal()).map(List::of).orElseGet(() -> spelt(text.literal()));
      boolean isFound =
          plain.stream()
              .anyMatch(
                  one -> !namesakes.meanings(TreePaths.folderOf(file), one.operand()).isEmpty());
      if (isFound) {
        names.plain.addAll(plain);
      } else if (!text.literal().matches("\"\"|.*\\.h\\W*+")) {
        names.open.add(Directive.naming(text.glob()).map(Directive::operand).orElse("*"));
      }
    }
    return names;
  }

  /** A name may reach the assembler as any macro's argument, so each one that is spelt counts. */
  private Names passed(Set<Expansion> texts, List<String> users) {
    return new Names(
        Stream.concat(
                texts.stream().map(text -> text.literal().replace("\"\"", "")),
                users.stream().map(user -> codeOf(user).replaceAll("(?m)^\\h*+#\\h*+inc.*", "")))
            .flatMap(text -> spelt(text).stream())
            .toList(),
        List.of());
  }

  private static List<Directive> spelt(String text) {
    return Stream.of(text.split("[^\\w./+-]++"))
        .filter(Sources::isSource)
        .map(name -> new Directive(Form.SEARCHED, name))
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
                        .filter(file -> mayDefine(file, name))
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

  private boolean mayDefine(String file, String macro) {
    try {
      DefinedNames names = defined.get(file);
      if (names == null) {
        names = tree.digest(DefinedNames.READER, file);
        defined.put(file, names);
      }
      return names.mayInclude(macro);
    } catch (IOException unreadable) {
      return false;
    }
  }

  private Stream<String> definitionsIn(String file, String macro) {
    String code = codeOf(file);
    Stream.Builder<String> found = Stream.builder();
    for (int at = code.indexOf(macro); at >= 0; ) {
      int end = code.indexOf('\n', at) < 0 ? code.length() : code.indexOf('\n', at);
      Matcher line = DEFINE.matcher(code).region(code.lastIndexOf('\n', at) + 1, end);
      if (line.lookingAt() && line.group(1).equals(macro)) {
        found.add(line.group(2));
      }
      at = code.indexOf(macro, end);
    }
    return found.build();
  }

  private String codeOf(String file) {
    return codes.computeIfAbsent(file, absent -> CText.codeOf(tree, file));
  }
}
