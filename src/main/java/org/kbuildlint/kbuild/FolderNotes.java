package org.kbuildlint.kbuild;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.make.Make;
import org.kbuildlint.make.Word;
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
                    && !variable.contains("CFLAGS");
        run.folder.flags.add(
            new BuildGraph.Flags(variable, object, run.make.siteOf(variable).span(), namesObject));
      }
    }
    for (String list : FolderLists.UNIT_LISTS) {
      for (Make.Overwrite overwrite : run.make.overwrites(list)) {
        for (Word dropped : overwrite.dropped()) {
          Condition kept =
              Word.whenAny(
                  run.make.words(list).stream().filter(word -> word.text().equals(dropped.text())));
          run.folder.overwrites.add(
              new BuildGraph.Overwrite(list, overwrite.site(), dropped.when(kept.not())));
        }
      }
    }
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
