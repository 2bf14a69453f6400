package org.kbuildlint.kbuild;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.make.Make;
import org.kbuildlint.make.Script;
import org.kbuildlint.make.Span;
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
                    && !variable.contains("CFLAGS")
                || isRead(run, variable, object);
        run.folder.flags.add(
            new BuildGraph.Flags(variable, object, run.make.siteOf(variable).span(), namesObject));
      }
    }
    for (String list : FolderLists.UNIT_LISTS) {
      for (Make.Overwrite overwrite : run.make.overwrites(list)) {
        for (Word dropped : overwrite.dropped()) {
          run.folder.overwrites.add(
              new BuildGraph.Overwrite(
                  list, overwrite.site(), dropped.when(whenKept(run, list, dropped).not())));
        }
      }
    }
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

  /** When the list has the word again, or it has been moved to another list or into a composite. */
  private static Condition whenKept(Run run, String list, Word dropped) {
    Span origin = dropped.trail().origin();
    return Word.whenAny(
        List.copyOf(run.make.names()).stream()
            .filter(name -> name.matches(".*-(y|m|objs)") && !name.contains("flags"))
            .flatMap(
                name ->
                    run.make.words(name).stream()
                        .filter(word -> word.text().equals(dropped.text()))
                        .filter(
                            word ->
                                name.equals(list)
                                    || word.trail() != null && word.trail().origin() == origin)));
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
