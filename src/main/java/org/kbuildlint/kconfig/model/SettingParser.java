package org.kbuildlint.kconfig.model;

import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.kbuildlint.intent.Guesses;
import org.kbuildlint.kconfig.model.Setting.Form;
import org.kbuildlint.kconfig.syntax.Generation;
import org.kbuildlint.source.Location;

/**
 * Reads one line of a configuration file: what {@code conf} makes of it, and what else was meant.
 */
public final class SettingParser {
  /** A setting with any blanks, and with any word for its name. */
  private static final Pattern SETTING =
      Pattern.compile(
          "(?s)(?<lead>\\s*+#?+\\s*+)(?<name>[\\w-]++)"
              + "(?:(?<unset>\\s++is\\s++not\\s++set)|(?<equals>\\s*+=))(?<rest>.*+)");

  /** A value, or the end of a string. Any other text before a second setting starts a remark. */
  private static final Pattern VALUE = Pattern.compile("(?:\"|[\\w-]*+)\\s*+");

  private final String prefix;
  private final Generation.Reading habits;

  public SettingParser(String prefix, Generation.Reading habits) {
    this.prefix = prefix;
    this.habits = habits;
  }

  public List<Setting> parse(Location place, String line) {
    Matcher match = SETTING.matcher(line);
    if (!match.matches() || isCommentedOut(match) || isProse(match)) {
      return List.of();
    }
    Setting first = settingOf(place, match, formOf(match));
    return Stream.concat(Stream.of(first), joinedTo(match.group("rest"), place).stream()).toList();
  }

  private static boolean isCommentedOut(Matcher match) {
    return match.group("lead").contains("#") && match.start("equals") >= 0;
  }

  /** A sentence may go on after the words, as in "# USB is not set up by the boot loader". */
  private boolean isProse(Matcher match) {
    return match.start("unset") >= 0
        && !match.group("name").startsWith(prefix)
        && !match.group("rest").isBlank();
  }

  private Form formOf(Matcher match) {
    if (!match.group("name").startsWith(prefix)) {
      return Form.MISPREFIXED;
    }
    if (match.start("equals") >= 0) {
      boolean isRead = match.group("lead").isEmpty() && match.group("equals").equals("=");
      return isRead ? Form.ASSIGNMENT : Form.MISSPACED;
    }
    boolean isRead =
        (match.group("lead").equals("# ")
                || match.group("lead").equals("#\t") && habits.allowsTab())
            && match.group("unset").equals(" is not set")
            && (match.group("rest").isEmpty() || habits.allowsTail());
    return isRead ? Form.NOT_SET : Form.MISSPACED;
  }

  private Setting settingOf(Location place, Matcher match, Form form) {
    String name = match.group("name");
    return new Setting(
        place,
        form == Form.MISPREFIXED
            ? Guesses.withoutMisspeltPrefix(name.replace('-', '_'))
            : name.substring(prefix.length()),
        match.start("equals") >= 0 ? match.group("rest") : "n",
        form);
  }

  /**
   * The setting that follows a value, as it does where a file without a last newline was joined.
   */
  private Optional<Setting> joinedTo(String rest, Location place) {
    int value = rest.startsWith("\"") ? rest.indexOf('"', 1) : 0;
    int name = prefix.isEmpty() || value < 0 ? -1 : rest.indexOf(prefix, value);
    if (name < 0 || rest.startsWith("\"") && rest.lastIndexOf('\\', name) >= 0) {
      return Optional.empty();
    }
    int comment = rest.indexOf('#', value);
    int start = comment >= 0 ? Math.min(comment, name) : name;
    Matcher match = SETTING.matcher(rest.substring(start));
    return VALUE.matcher(rest.substring(value, start)).matches()
            && match.matches()
            && !isCommentedOut(match)
            && match.group("name").startsWith(prefix)
        ? Optional.of(settingOf(place, match, Form.JOINED))
        : Optional.empty();
  }
}
