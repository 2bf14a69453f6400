package org.kbuildlint.analysis.files;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.kbuildlint.analysis.includes.CompilerOption;
import org.kbuildlint.kbuild.graph.BuildGraph;
import org.kbuildlint.make.syntax.Statement;
import org.kbuildlint.preprocessor.FilesByBasename;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/**
 * Finds where a Makefile that is read names a source itself, whatever the evaluation made of that
 * line.
 */
public final class Mentions {
  /**
   * A line that names a source by its own name, as a recipe or a compiler option does.
   *
   * @param includes whether it gives the source to the preprocessor
   */
  public record Use(Location location, boolean includes) {}

  private final SourceTree tree;
  private final BuildGraph graph;
  private final NameIndex names;
  private final FilesByBasename files;

  public Mentions(SourceTree tree, BuildGraph graph, NameIndex names, FilesByBasename files) {
    this.tree = tree;
    this.graph = graph;
    this.names = names;
    this.files = files;
  }

  public Optional<Use> useOf(String source) {
    return usesOf(source).findFirst();
  }

  public Stream<Use> usesOf(String source) {
    return files
        .pathsOf(source)
        .flatMap(names::of)
        .filter(mention -> names.isRead(mention) && FileKind.isSourceOrRust(mention.name()))
        .flatMap(
            mention ->
                names
                    .statementOf(mention)
                    .flatMap(statement -> useIn(statement, mention, source))
                    .stream());
  }

  /** A bare name means the file beside the Makefile, unless the preprocessor searches for it. */
  private Optional<Use> useIn(Statement statement, NameIndex.Mention mention, String source) {
    String name = mention.name();
    String folder = mention.folder();
    boolean includes =
        statement.texts().stream()
            .flatMap(text -> text.outlines(Map.of()))
            .anyMatch(Mentions::feedsPreprocessor);
    boolean isBeside =
        !includes && !name.contains("/") && !mention.followsReference()
            || name.startsWith("/") && tree.isFile(folder + name);
    List<String> meanings =
        isBeside
            ? tree.resolve(TreePaths.join(folder, "./" + name)).stream().toList()
            : files.meanings(folder, name);
    boolean isInReach =
        name.indexOf('/', 1) > 0
            || TreePaths.isWithin(source, folder) && (!folder.isEmpty() || !source.contains("/"));
    boolean isIneffective =
        graph.ineffectiveEntries().stream()
            .anyMatch(
                vain ->
                    vain.source().equals(source)
                        && vain.word().written().origin() == statement.span());
    return meanings.contains(source) && isInReach && !isIneffective
        ? Optional.of(new Use(statement.span().location(), includes))
        : Optional.empty();
  }

  static boolean feedsPreprocessor(String text) {
    return StringUtils.deleteWhitespace(text).contains("#include")
        || CompilerOption.in(text).stream()
            .anyMatch(
                option ->
                    option.kind() == CompilerOption.Kind.FORCES
                        || option.kind() == CompilerOption.Kind.DEFINES
                            && option.operand().contains("="));
  }
}
