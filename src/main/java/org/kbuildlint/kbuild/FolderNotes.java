package org.kbuildlint.kbuild;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.kbuildlint.make.syntax.Script;
import org.kbuildlint.source.TreePaths;

/**
 * Records what a folder's Makefile says to no effect: flags for objects, and lists it overwrites.
 */
final class FolderNotes {
  private static final Pattern FLAGS =
      Pattern.compile(
          "[A-Z_]*?(?:FLAGS|SANITIZE|INSTRUMENT|PROFILE|NON_STANDARD|ENABLE_CHECKS)(?:_REMOVE|_BARRIERS)?_(.+\\.o)");

  private FolderNotes() {}

  static void take(Run run) {
    Set<String> objects = null;
    for (String variable : List.copyOf(run.make.names())) {
      Matcher flags = variable.endsWith(".o") ? FLAGS.matcher(variable) : null;
      if (flags != null && flags.matches()) {
        objects = objects == null ? objectsOf(run) : objects;
        String object = flags.group(1);
        boolean namesObject =
            objects.contains(TreePaths.normalize(object))
                || run.walk.made.contains(TreePaths.normalize(run.inFolder(object)))
                    && !variable.contains("CFLAGS")
                || isRead(run, variable, object)
                || isAlsoSetByPath(run, variable, object, objects);
        run.folder.flags.add(
            new BuildGraph.Flags(variable, object, run.make.siteOf(variable).span(), namesObject));
      }
    }
    run.folder.overwrites.addAll(new Overwrites(run).find());
  }

  /** A Makefile may hand one object's flags on to another, by a plain or a computed name. */
  private static boolean isRead(Run run, String variable, String object) {
    String family = variable.substring(0, variable.length() - object.length());
    Pattern reference =
        Pattern.compile("\\$[({]" + family + "(\\$|" + Pattern.quote(object) + "[)}:])");
    return run.make.scripts().stream()
        .filter(script -> !run.walk.conventions.prelude.contains(script.path()))
        .flatMap(Script::spans)
        .anyMatch(span -> span.text().contains(family) && reference.matcher(span.code()).find());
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
      String object = name.replaceFirst("(\\.[a-zS]+)?$", "").concat(".o");
      String folder = run.folder.path + "/";
      spellings.add(
          TreePaths.normalize(
              object.startsWith(folder) ? object.substring(folder.length()) : object));
      if (!run.walk.conventions.flagsTakePaths) {
        spellings.add(TreePaths.nameOf(object));
      }
    }
    return spellings;
  }
}
