package org.kbuildlint.analysis.files;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.kbuildlint.analysis.files.NameIndex.Mention;
import org.kbuildlint.kbuild.dialect.Dialect;
import org.kbuildlint.kbuild.dialect.KbuildText;
import org.kbuildlint.kbuild.graph.BuildGraph;
import org.kbuildlint.make.syntax.Statement;
import org.kbuildlint.preprocessor.FilesByBasename;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.Lazy;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Problem;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/**
 * What may use a header or a device tree without including it: a Makefile, a script, or a program
 * that writes code. It is their second test, and does not rest on the evaluation.
 */
public final class IncludeMentions {
  /** The lists for which the build writes a header that includes {@code asm-generic}'s. */
  private static final List<String> WRAPPED = List.of("generic-", "mandatory-");

  private final SourceTree tree;
  private final Dialect dialect;
  private final BuildGraph graph;
  private final NameIndex names;
  private final Outside outside;
  private final FilesByBasename namesakes;
  private final Lazy<NamePatterns> patterns;

  public IncludeMentions(
      Dialect dialect,
      BuildGraph graph,
      NameIndex names,
      Outside outside,
      FilesByBasename namesakes) {
    this.tree = dialect.tree();
    this.dialect = dialect;
    this.graph = graph;
    this.names = names;
    this.outside = outside;
    this.namesakes = namesakes;
    patterns = Lazy.of(() -> new NamePatterns(dialect, graph));
  }

  /** Where a Makefile that the build reads names a header, as {@code -include} or a rule does. */
  public Optional<Location> useOf(String file) {
    return mentionsOf(file)
        .filter(mention -> file.endsWith(".h") && isOfBuild(mention) && !isWrapped(mention))
        .filter(mention -> givesFolder(mention) || isBeside(mention, file) || isDirective(mention))
        .map(mention -> mention.place().get())
        .findFirst();
  }

  /** A file that names a header, and the name as it is written there. */
  public record Namer(String file, String name) {}

  /** The files that name a header, but for those in a folder that is none of Kbuild's. */
  public Stream<Namer> namersOf(String header) {
    return mentionsOf(header)
        .filter(mention -> !isOutside(mention) && !isWrapped(mention))
        .map(mention -> new Namer(mention.file(), mention.name()));
  }

  /** The options whose operand is not known, and may be this header. */
  public Stream<Location> optionsNaming(String header) {
    return patterns.get().optionsNaming(header);
  }

  /** Why a file that nothing is known to use may be in use all the same. */
  public Optional<Problem> doubtAbout(String file) {
    return mentionsOf(file)
        .filter(mention -> file.endsWith(".h") || !isEvaluated(mention, file))
        .map(
            mention ->
                new Problem(
                    Location.ofLine(mention.file(), mention.place().get().line()),
                    TreePaths.nameOf(mention.name()) + " is named here, so this may use it"))
        .findFirst()
        .or(() -> patterns.get().doubtAbout(file));
  }

  /** Why a file that nothing here uses is no orphan: its users are not expected in the tree. */
  public Optional<Problem> doubtAboutUsers(String file) {
    if (file.endsWith(".h")) {
      return Optional.of("the kernel's own headers may include it in place of theirs")
          .filter(reason -> !dialect.isClosed() && mayShadowKernel(file))
          .map(reason -> new Problem(Location.ofFile(file), reason));
    }
    return Optional.of(
            "no Makefile lists the device trees of its folder, so people choose them by name")
        .filter(reason -> !hasList(TreePaths.folderOf(file)))
        .map(reason -> new Problem(Location.ofFile(file), reason));
  }

  private static boolean mayShadowKernel(String header) {
    String path = "/" + header;
    return StringUtils.substringAfterLast(path, "/include/").contains("/")
        || path.contains("/linux/")
        || path.contains("/asm/");
  }

  /** Whether the nearest Makefile lists blobs, or one right below it does, as for each vendor. */
  private boolean hasList(String folder) {
    return TreePaths.upFrom(folder)
        .filter(above -> makefilesOf(above).findAny().isPresent())
        .limit(1)
        .flatMap(
            nearest ->
                Stream.concat(
                    Stream.of(nearest),
                    tree.entries(nearest).keySet().stream()
                        .filter(name -> TreePaths.nameOf(nearest).equals("dts"))
                        .map(name -> nearest + "/" + name)))
        .flatMap(this::makefilesOf)
        .anyMatch(makefile -> KbuildText.at(tree, makefile).listsBlobs());
  }

  private Stream<String> makefilesOf(String folder) {
    return Stream.of("Kbuild", "Makefile")
        .map(name -> TreePaths.join(folder, name))
        .filter(tree::isFile);
  }

  private Stream<Mention> mentionsOf(String file) {
    return namesakes
        .pathsOf(file)
        .flatMap(
            path ->
                names
                    .of(path)
                    .filter(mention -> !mention.file().equals(file) && mayMean(mention, path)))
        .filter(mention -> !isInComment(mention));
  }

  private boolean mayMean(Mention mention, String path) {
    String name = nameIn(mention, path);
    if (namesakes.beside(mention.folder(), "./" + name).isPresent()) {
      return isBeside(mention, path);
    }
    if (isWrapped(mention)) {
      return path.endsWith("/asm-generic/" + name);
    }
    // A shell variable without braces is a part of the word.
    return (FilesByBasename.mayEndIn(path, name)
            || namesakes.aliasesOf(name).contains(path)
            || FileKind.of(mention.file()) != FileKind.MAKEFILE
                && StringUtils.countMatches(name, '/') > 0
                && FilesByBasename.mayEndIn(path, StringUtils.substringAfter(name, '/'))
                && isAfterDollar(mention))
        && isInReach(mention, path);
  }

  /** The name as it would be written for the file itself, and not for its blob. */
  private static String nameIn(Mention mention, String path) {
    return mention.stem() + path.substring(TreePaths.withoutSuffix(path).length());
  }

  private boolean isBeside(Mention mention, String path) {
    return namesakes
        .beside(mention.folder(), "./" + nameIn(mention, path))
        .equals(tree.resolve(path));
  }

  private static boolean givesFolder(Mention mention) {
    return FilesByBasename.endingOf(mention.name()).contains("/");
  }

  /** A Makefile's bare name is for its own folder, unless the compiler searches for it. */
  private boolean isInReach(Mention mention, String path) {
    if (givesFolder(mention)
        || isDirective(mention) && !isOutside(mention)
        || TreePaths.isWithin(path, mention.folder())
        || FileKind.isDeviceTree(path) && !isOutside(mention)) {
      return true;
    }
    return FileKind.of(mention.file()) == FileKind.MAKEFILE
        ? mention.followsReference() && !isOutside(mention)
            || names.statementOf(mention).stream()
                .flatMap(statement -> statement.texts().stream())
                .flatMap(text -> text.outlines(Map.of()))
                .anyMatch(Mentions::feedsPreprocessor)
        : !isOutside(mention);
  }

  /** Whether a Makefile writes an {@code #include} of the name into a file that it generates. */
  private boolean isDirective(Mention mention) {
    if (FileKind.of(mention.file()) != FileKind.MAKEFILE) {
      return false;
    }
    String before = StringUtils.left(names.lineOf(mention), mention.place().get().column());
    return !before.isEmpty()
        && "<\"".indexOf(before.charAt(before.length() - 1)) >= 0
        && StringUtils.stripEnd(before, " \t\\<\"").endsWith("include");
  }

  private boolean isOutside(Mention mention) {
    return outside.firmReasonFor(mention.folder()).isPresent();
  }

  private boolean isOfBuild(Mention mention) {
    return names.isRead(mention)
        || dialect.isKbuildScript(mention.file())
            && FileKind.of(mention.file()) == FileKind.MAKEFILE;
  }

  private boolean isWrapped(Mention mention) {
    return assignedAt(mention)
        .filter(list -> WRAPPED.stream().anyMatch(list::startsWith))
        .isPresent();
  }

  /**
   * Whether a list that the evaluation reads names a device tree of its own folder. If the build
   * does not come to that word, a rule says why.
   */
  private boolean isEvaluated(Mention mention, String file) {
    return (isBeside(mention, file) || !graph.nodesOf(file).isEmpty())
        && assignedAt(mention)
            .filter(
                list ->
                    Stream.of("dtb-", "obj-", "clean-").anyMatch(list::startsWith)
                        || list.endsWith("-dtbs")
                        || !graph.nodesOf(file).isEmpty() && names.isRead(mention))
            .isPresent();
  }

  private Optional<String> assignedAt(Mention mention) {
    return Optional.of(mention)
        .filter(any -> FileKind.of(mention.file()) == FileKind.MAKEFILE)
        .flatMap(names::statementOf)
        .flatMap(
            statement ->
                statement instanceof Statement.Assign assign
                    ? Optional.of(assign.name().text())
                    : Optional.empty());
  }

  private boolean isInComment(Mention mention) {
    FileKind kind = FileKind.of(mention.file());
    if (kind == FileKind.MAKEFILE) {
      return names.statementOf(mention).isEmpty();
    }
    // A script may hold C, whose directives look like its own comments.
    return kind.runsCommands()
        && !mention.name().endsWith(".h")
        && names.isInScriptsComment(mention);
  }

  private boolean isAfterDollar(Mention mention) {
    Location place = mention.place().get();
    return names.lineOf(mention).startsWith("$", place.column() - 1);
  }
}
