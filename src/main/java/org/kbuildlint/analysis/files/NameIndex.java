package org.kbuildlint.analysis.files;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.kbuildlint.kbuild.dialect.Dialect;
import org.kbuildlint.kbuild.dialect.ListName;
import org.kbuildlint.kbuild.graph.BuildGraph;
import org.kbuildlint.make.syntax.Builtin;
import org.kbuildlint.make.syntax.ParsedMakefile;
import org.kbuildlint.make.syntax.Statement;
import org.kbuildlint.source.DeepStack;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.PathWord;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/**
 * Where the tree's Makefiles and scripts spell the name of a file or of what is made from it. It
 * does not rest on the evaluation, and so covers comments, recipes, and files that the build never
 * reads.
 */
public final class NameIndex {
  /**
   * One such name.
   *
   * @param name as it is written; it starts with a slash where a variable gives its folder
   * @param followsReference whether a reference stands right before it
   */
  record Mention(String file, String name, boolean followsReference, Supplier<Location> place) {
    static Mention of(PathWord word, String file, String text) {
      return new Mention(
          file,
          word.text(),
          word.offset() > 0 && ")}".indexOf(text.charAt(word.offset() - 1)) >= 0,
          () -> word.locationIn(file, text, 1));
    }

    String folder() {
      return TreePaths.folderOf(file);
    }

    /**
     * For a device tree, it is the same whether the name is its own, its blob's or its object's.
     */
    String stem() {
      String blob = TreePaths.replaceEnd(name, ".o", "");
      return TreePaths.withoutSuffix(FileKind.isBlob(blob) ? blob : name);
    }
  }

  private final SourceTree tree;
  private final BuildGraph graph;

  /** By the last name of a path, without its suffix. */
  private final Map<String, List<Mention>> byStem = new HashMap<>();

  public NameIndex(Dialect dialect, BuildGraph graph) {
    this.tree = dialect.tree();
    this.graph = graph;
    graph
        .scripts()
        .forEach(
            (path, makefile) -> {
              add(path, makefile.source());
              addProbes(makefile);
            });
    tree.files().stream()
        .filter(path -> !FileKind.isCode(path) && !graph.scripts().containsKey(path))
        .filter(path -> FileKind.of(path).runsCommands() || dialect.isFolderMakefile(path))
        .forEach(path -> add(path, tree.textOrEmpty(path)));
    tree.files().stream()
        .filter(path -> FileKind.of(path) == FileKind.KCONFIG)
        .forEach(this::addProbesOfKconfig);
  }

  private NameIndex(NameIndex known) {
    tree = known.tree;
    graph = known.graph;
    known.byStem.forEach((stem, mentions) -> byStem.put(stem, new ArrayList<>(mentions)));
  }

  /** A copy that also holds the names of headers or device trees, from any file but a document. */
  public NameIndex following(Set<FileKind> kinds) {
    NameIndex wider = new NameIndex(this);
    DeepStack.map(tree.files(), new IncludedNames(tree, kinds)::in)
        .forEach(all -> all.forEach(wider::add));
    return wider;
  }

  private void add(String path, String text) {
    Stream.concat(
            PathWord.withSuffix(text, "cSo").stream(), PathWord.endingIn(text, ".rs").stream())
        .forEach(word -> add(Mention.of(word, path, text)));
  }

  /** A macro such as {@code $(success)} may hand a file to the compiler. */
  private void addProbesOfKconfig(String path) {
    String text = tree.textOrEmpty(path);
    for (PathWord word :
        text.contains("$(") ? PathWord.withSuffix(text, "cSh") : List.<PathWord>of()) {
      String before = text.substring(text.lastIndexOf('\n', word.offset()) + 1, word.offset());
      if (StringUtils.countMatches(before, "$(") > StringUtils.countMatches(before, ')')) {
        add(Mention.of(word, path, text));
      }
    }
  }

  private void add(Mention mention) {
    byStem
        .computeIfAbsent(TreePaths.nameOf(mention.stem()), absent -> new ArrayList<>(1))
        .add(mention);
  }

  /**
   * A probe in {@code $(shell)} or {@code $(call)} may name its source by a variable that holds the
   * stem.
   */
  private void addProbes(ParsedMakefile makefile) {
    if (Stream.of(").c", "}.c", ").S", "}.S").noneMatch(makefile.source()::contains)) {
      return;
    }
    Map<String, String> stems =
        makefile
            .assignments()
            .filter(assign -> assign.value().isLiteral() && assign.value().words().size() == 1)
            .collect(
                Collectors.toMap(
                    assign -> assign.name().text(),
                    assign -> assign.value().text().strip(),
                    (first, next) -> first));
    makefile
        .statements()
        .forEach(
            statement ->
                statement.texts().stream()
                    .flatMap(
                        text -> Stream.concat(text.calls(Builtin.SHELL), text.calls(Builtin.CALL)))
                    .flatMap(call -> call.arguments().stream())
                    .flatMap(
                        argument -> PathWord.withSuffix(argument.outline(stems), "cS").stream())
                    .forEach(
                        word ->
                            add(
                                new Mention(
                                    makefile.path(),
                                    word.text(),
                                    false,
                                    statement.span()::location))));
  }

  /**
   * Those whose last name is that of a file, or of its object or blob. The Makefiles that were read
   * come first.
   */
  Stream<Mention> of(String source) {
    String suffix = source.substring(TreePaths.withoutSuffix(source).length());
    return byStem
        .getOrDefault(TreePaths.nameOf(TreePaths.withoutSuffix(source)), List.of())
        .stream()
        .filter(mention -> mention.name.endsWith(suffix) || isMadeFrom(mention.name, source));
  }

  /** Scripts name a device tree without a suffix too, or with that of an image. */
  private static boolean isMadeFrom(String name, String file) {
    boolean isBlob = FileKind.isBlob(TreePaths.replaceEnd(name, ".o", ""));
    if (FileKind.isSourceOrRust(file)) {
      return name.endsWith(".o") && !isBlob;
    }
    return (file.endsWith(".dts") || file.endsWith(".dtso"))
        && (isBlob || !name.endsWith(".o") && !FileKind.CLASSED.contains(FileKind.of(name)));
  }

  /**
   * Where the Makefile of a program's folder names it, without a suffix, in a list that nothing
   * reads.
   */
  Stream<Mention> asProgram(String source) {
    String name = TreePaths.nameOf(TreePaths.withoutSuffix(source));
    return Stream.of("Kbuild", "Makefile")
        .flatMap(
            file ->
                Stream.ofNullable(
                    graph.scripts().get(TreePaths.join(TreePaths.folderOf(source), file))))
        .filter(makefile -> makefile.all(Statement.RuleHead.class).findAny().isEmpty())
        .flatMap(
            makefile ->
                makefile
                    .assignments()
                    .filter(
                        assign ->
                            assign.value().words().stream()
                                    .anyMatch(word -> word.text().equals(name))
                                && ListName.of(assign)
                                    .filter(list -> !makefile.reads(list.stem() + "-y"))
                                    .isPresent())
                    .flatMap(assign -> assign.span().find(name).stream()))
        .map(place -> new Mention(place.path(), name, false, () -> place));
  }

  /** Whether the build reads the file of a mention as a Makefile. */
  boolean isRead(Mention mention) {
    return graph.scripts().containsKey(mention.file);
  }

  /** The statement around a mention in a Makefile; nothing if it stands in a comment. */
  Optional<Statement> statementOf(Mention mention) {
    Location place = mention.place.get();
    ParsedMakefile makefile =
        isRead(mention) ? graph.scripts().get(mention.file) : ParsedMakefile.at(tree, mention.file);
    return Optional.ofNullable(makefile)
        .filter(script -> !script.isInComment(place))
        .flatMap(script -> script.statementAt(place.line()));
  }

  String lineOf(Mention mention) {
    return tree.textOrEmpty(mention.file)
        .lines()
        .skip(mention.place.get().line() - 1L)
        .findFirst()
        .orElse("");
  }

  /**
   * Whether a mention follows what looks like the start of a comment, in a script of any language.
   */
  boolean isInScriptsComment(Mention mention) {
    return mention.place.get().column() >= LooseMentions.codeOf(lineOf(mention)).length();
  }
}
