package org.kbuildlint.kbuild.folder;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.kbuildlint.kbuild.dialect.Dialect;
import org.kbuildlint.kbuild.graph.BuildGraph;
import org.kbuildlint.make.syntax.Expr;
import org.kbuildlint.make.syntax.MakeText;
import org.kbuildlint.make.value.Unknowns;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.Lazy;
import org.kbuildlint.source.TreePaths;

/** Finds the variables that give flags to one object or blob, and whether the folder has it. */
final class FolderFlags {
  private static final Pattern FLAGS =
      Pattern.compile(
          "[A-Z_]*?(?:FLAGS|SANITIZE|INSTRUMENT|PROFILE|NON_STANDARD|ENABLE_CHECKS)(?:_REMOVE|_BARRIERS)?_(.+\\.o)");

  private static final String DTC_FLAGS = "DTC_FLAGS_";

  private FolderFlags() {}

  static List<BuildGraph.Flags> of(Run run, Set<String> made) {
    List<BuildGraph.Flags> found = new ArrayList<>();
    Supplier<Set<String>> known = Lazy.of(() -> objectsOf(run));
    for (String variable : run.make.names().stream().filter(name -> name.endsWith(".o")).toList()) {
      Matcher flags = FLAGS.matcher(variable);
      if (flags.matches()) {
        Set<String> objects = known.get();
        String object = flags.group(1);
        boolean namesObject =
            objects.contains(TreePaths.normalize(object))
                || made.contains(TreePaths.normalize(run.inFolder(object)))
                    && !variable.contains("CFLAGS")
                || isRead(run, variable, object)
                || isAlsoSetByPath(run, variable, object, objects);
        found.add(
            new BuildGraph.Flags(variable, object, run.make.siteOf(variable).span(), namesObject));
      }
    }
    run.make.names().stream()
        .filter(name -> name.startsWith(DTC_FLAGS))
        .forEach(variable -> found.add(ofBlob(run, variable)));
    return found;
  }

  /** People and boards may ask for any blob that has a source, so it need not be listed. */
  private static BuildGraph.Flags ofBlob(Run run, String variable) {
    String stem = variable.substring(DTC_FLAGS.length());
    boolean namesBlob =
        Stream.concat(
                    run.targets.spellings().stream().filter(FileKind::isBlob),
                    run.workspace.tree.filesWithin(run.folder.path()).stream()
                        .filter(FileKind::isDeviceTree))
                .anyMatch(name -> ("/" + TreePaths.withoutSuffix(name)).endsWith("/" + stem))
            || isRead(run, variable, stem)
            || run.build.conventions.findsDeviceTreesElsewhere;
    return new BuildGraph.Flags(
        variable, stem + ".dtb", run.make.siteOf(variable).span(), namesBlob);
  }

  /** A Makefile may hand one object's flags on to another, by a plain or a computed name. */
  private static boolean isRead(Run run, String variable, String object) {
    String family = variable.substring(0, variable.length() - object.length());
    return run.ownMakefiles()
        .flatMap(script -> script.textsWith(family))
        .flatMap(MakeText::nodes)
        .flatMap(
            node ->
                node instanceof Expr.Reference reference
                    ? Stream.of(reference.name().outline(Map.of()))
                    : Stream.empty())
        .anyMatch(name -> name.equals(variable) || name.startsWith(family + Unknowns.ANYTHING));
  }

  /** A Makefile that serves old and new kernels gives the same flags by name and by path. */
  private static boolean isAlsoSetByPath(
      Run run, String variable, String object, Set<String> objects) {
    String family = variable.substring(0, variable.length() - object.length());
    return objects.stream()
        .anyMatch(path -> path.endsWith("/" + object) && run.make.names().contains(family + path));
  }

  /** Every spelling under which Kbuild would look up the flags of one of the folder's targets. */
  private static Set<String> objectsOf(Run run) {
    Set<String> spellings = new HashSet<>();
    for (String name : run.targets.spellings()) {
      String object = TreePaths.withoutSuffix(name) + ".o";
      String folder = run.folder.path() + "/";
      spellings.add(
          TreePaths.normalize(
              object.startsWith(folder) ? object.substring(folder.length()) : object));
      if (!run.build.conventions.flagsTakePaths) {
        spellings.add(TreePaths.nameOf(object));
      }
    }
    return spellings;
  }

  /**
   * Whether a variable holds flags that Kbuild expands. A module's tree lacks the scripts that
   * would tell.
   */
  static boolean isReadByKbuild(String name, Dialect dialect) {
    return Stream.of("ccflags-y", "asflags-y", "cppflags-y", "ldflags-y")
            .anyMatch(list -> name.equals(list) || name.equals("subdir-" + list))
        || name.contains("FLAGS")
            && (Stream.of(
                        "CFLAGS_",
                        "AFLAGS_",
                        "CPPFLAGS_",
                        "LDFLAGS_",
                        "EXTRA_",
                        "KBUILD_",
                        "NOSTDINC_")
                    .anyMatch(name::startsWith)
                || dialect
                    .scripts()
                    .anyMatch(
                        script -> dialect.isKbuildScript(script.path()) && script.reads(name)));
  }
}
