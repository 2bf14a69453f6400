package org.kbuildlint.analysis;

import java.util.regex.Pattern;
import org.kbuildlint.source.SourceTree;

/** Tells the skeletons that are there for people to copy. */
final class Templates {
  private static final Pattern IN_PATH =
      Pattern.compile("(?i)(^|[-_./])(skel|skeleton|template)s?([-_./\\d]|fb\\.|$)");
  private static final Pattern IN_OPENING =
      Pattern.compile(
          "(?i)\\b(skeleton (driver|for|code|file)|driver (skeleton|template)|template (driver|for writing|for new))\\b");
  private static final int OPENING_CHARACTERS = 600;

  private Templates() {}

  static boolean isTemplate(SourceTree tree, String path) {
    String text = tree.textOrEmpty(path);
    return IN_PATH.matcher(path).find()
        || IN_OPENING.matcher(text).region(0, Math.min(text.length(), OPENING_CHARACTERS)).find();
  }
}
