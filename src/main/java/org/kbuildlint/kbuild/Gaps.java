package org.kbuildlint.kbuild;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.kbuildlint.kbuild.BuildGraph.Doubt;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.make.Make;
import org.kbuildlint.make.Script;
import org.kbuildlint.make.Span;
import org.kbuildlint.make.Stumble;
import org.kbuildlint.make.Word;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Presence;
import org.kbuildlint.source.Problem;
import org.kbuildlint.source.TreePaths;

/** Turns what one run of make could not evaluate, or could not see, into doubt. */
final class Gaps {
  /** A file that is no Makefile at all would otherwise be reported line by line. */
  private static final int MAX_STUMBLES = 20;

  private static final Pattern OWN_FOLDER =
      Pattern.compile("(\\$[({]srctree[)}]/)?\\$[({](src|obj)[)}]/");
  private static final Pattern ROOT = Pattern.compile("\\$[({](srctree|objtree)[)}]/");
  private static final Pattern REFERENCE = Pattern.compile("\\$[({][^(){}]*+[)}]");

  private final Run run;

  Gaps(Run run) {
    this.run = run;
  }

  /** What stops make, or is made by a step before it, may list anything. */
  void noteAbsent(Make.AbsentInclude include) {
    Word file = include.file();
    String name = Workspace.pathOf(file.text());
    if (!include.optional()) {
      run.folder.aborted =
          run.folder.aborted.or(
              file.condition().andNot(run.rules.obtainable(Workspace.relative(file.text()))));
    }
    boolean isGenerated =
        run.rules.explicitFor(name).stream().anyMatch(use -> !use.hasRecipe().isFalse())
            || run.workspace.exists(name + ".in");
    boolean isFolders = run.callee.script() == null;
    String folder = isFolders ? run.folder.path : TreePaths.folderOf(name);
    if (file.trail() != null
        && (isGenerated && isFolders
            || !include.optional() && !run.isHelper() && (isFolders || !folder.isEmpty()))) {
      String reason =
          isGenerated
              ? "the build generates " + name + ", which may list more"
              : "cannot include " + name + ": there is no such file in the tree";
      doubt(
          run.folder.read,
          file.condition(),
          new Problem(file.trail().site().span().location(), reason),
          Set.of(folder),
          false);
    }
  }

  /** Whether a listed object or folder lies where we cannot look, which is then reported. */
  boolean isOpaque(Node from, Word word, String path) {
    String stem = path.replaceFirst("\\.o[sS]?$", "");
    Stream<String> candidates =
        stem.equals(path)
            ? Stream.of(path + "/Makefile", path + "/Kbuild")
            : Stream.of(stem + ".c", stem + ".S");
    Optional<String> reason =
        candidates
            .map(run.workspace.tree::presenceOf)
            .flatMap(
                presence ->
                    presence instanceof Presence.Opaque opaque
                        ? Stream.of(opaque.reason())
                        : Stream.empty())
            .findFirst();
    if (reason.isPresent() && word.trail() != null && !run.isHelper() && !path.startsWith("/<")) {
      Problem problem =
          new Problem(
              word.trail().statementOf(word.text()).location(),
              "cannot look at " + path + ": " + reason.get());
      run.graph.doubts.add(
          new Doubt(from, word.condition(), problem, stem.equals(path) ? path + "/*" : path, true));
    }
    return reason.isPresent();
  }

  /** Leaves all that the run could list in doubt, wherever the build comes to a node. */
  void noteLimit(Node from, String reason) {
    String makefile =
        run.callee.script() != null
            ? run.callee.script()
            : run.workspace.makefileOf(run.folder.path).orElse(run.folder.path);
    doubt(
        from,
        Condition.TRUE,
        new Problem(Location.ofFile(makefile), reason),
        Set.of(run.folder.path),
        true);
  }

  /**
   * What could not be evaluated leaves the folder in doubt, and that of the file where it stands.
   */
  void noteStumbles() {
    List<Stumble> stumbles = new ArrayList<>(run.isHelper() ? List.of() : run.make.stumbles());
    if (stumbles.size() > MAX_STUMBLES) {
      Stumble rest =
          new Stumble(
              stumbles.get(MAX_STUMBLES).span(),
              Condition.TRUE,
              "more lines cannot be evaluated, from here on",
              false);
      stumbles.subList(MAX_STUMBLES, stumbles.size()).clear();
      stumbles.add(rest);
    }
    for (Stumble stumble : stumbles) {
      Problem problem = new Problem(stumble.span().location(), stumble.reason());
      String place = TreePaths.folderOf(stumble.span().path());
      boolean isTopsOwn = run.folder.path.isEmpty() && !place.startsWith("scripts");
      doubt(
          run.folder.read,
          stumble.condition(),
          problem,
          isTopsOwn ? List.of(place) : List.of(run.folder.path, place),
          true);
      if (stumble.stopsMake()) {
        run.graph.syntaxErrors.add(
            new BuildGraph.SyntaxError(run.folder, stumble.condition(), problem));
      }
    }
  }

  private void doubt(
      Node from,
      Condition condition,
      Problem problem,
      Collection<String> folders,
      boolean isFault) {
    Stream.concat(
            folders.stream().map(folder -> TreePaths.join(folder, "*")), filesNamedElsewhere())
        .distinct()
        .forEach(
            files -> run.graph.doubts.add(new Doubt(from, condition, problem, files, isFault)));
  }

  /** Globs for what the text of a folder's Makefiles can match beyond that folder. */
  private Stream<String> filesNamedElsewhere() {
    return run.make.scripts().stream()
        .filter(
            script ->
                run.callee.script() == null
                    && !run.walk.conventions.prelude.contains(script.path()))
        .flatMap(Script::spans)
        .map(Span::code)
        .filter(line -> !line.matches("(?is)\\s*+[^=\\s]*flags.*"))
        .flatMap(line -> Stream.of(starred(line).split("[\\s,=:()\"]+")))
        .filter(
            word ->
                !word.startsWith("-") && (word.contains("..") || word.startsWith(Workspace.ROOT)))
        .map(
            word ->
                word.startsWith(Workspace.ROOT)
                    ? Workspace.pathOf(word)
                    : TreePaths.join(run.folder.path, word.replaceFirst("^\\*/", "")))
        .filter(path -> !path.isEmpty() && !path.startsWith("*") && !path.startsWith("scripts"))
        .map(this::sourcesBehind);
  }

  private static String starred(String line) {
    String rooted =
        ROOT.matcher(OWN_FOLDER.matcher(line).replaceAll("")).replaceAll(Workspace.ROOT + "/");
    return REFERENCE.matcher(rooted).replaceAll("*");
  }

  private String sourcesBehind(String path) {
    if (path.matches(".*\\.[ocS]")) {
      return path.substring(0, path.length() - 1) + "?";
    }
    boolean isBuildFile = TreePaths.nameOf(path).matches("Kbuild.*|Makefile.*|.*\\.ma?k");
    return TreePaths.join(isBuildFile ? TreePaths.folderOf(path) : path, "*");
  }
}
