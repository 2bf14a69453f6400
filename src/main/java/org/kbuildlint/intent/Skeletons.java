package org.kbuildlint.intent;

import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.kbuildlint.preprocessor.CodeLine;
import org.kbuildlint.source.SourceTree;

/** Tells the skeletons that are there for people to copy. A word in the name alone is no ground. */
public final class Skeletons {
  private static final Pattern IN_PATH =
      Pattern.compile("(?i)(^|[-_./])(skel|skeleton|template)s?([-_./\\d]|fb\\.|$)");
  private static final Pattern WORD =
      Pattern.compile("(?i)(?<![\\w/-])(skeleton|template|boilerplate|outline)(?![\\w-]|\\.[cS])");
  private static final Pattern PHRASE =
      Pattern.compile(
          "(?i)\\b(skeleton (driver|for|code|file)|(driver|module) (skeleton|template)|template (driver|for writing|for new)|(is|as) an? (skeleton|template))\\b");

  /** A driver that names the skeleton that it grew from is none itself. */
  private static final Pattern CREDIT =
      Pattern.compile(
          "(?i)\\b(based (up)?on|(derived|adapted|taken|copied) from|inspired by)\\b[^.]{0,80}");

  private static final int OPENING_CHARACTERS = 4_000;

  private Skeletons() {}

  public static boolean isSkeleton(SourceTree tree, String path) {
    String comments =
        CodeLine.openingCommentsOf(StringUtils.left(tree.textOrEmpty(path), OPENING_CHARACTERS));
    String opening = CREDIT.matcher(comments).replaceAll("");
    return PHRASE.matcher(opening).find()
        || IN_PATH.matcher(path).find() && WORD.matcher(opening).find();
  }
}
