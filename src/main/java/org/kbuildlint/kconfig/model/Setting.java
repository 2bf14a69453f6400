package org.kbuildlint.kconfig.model;

import java.util.Optional;
import java.util.regex.Pattern;
import org.kbuildlint.kconfig.syntax.Type;
import org.kbuildlint.source.Location;

/**
 * A line of a defconfig or fragment that asks for a value.
 *
 * @param symbol without its prefix
 * @param written all that follows the equals sign; {@code n} for "is not set"
 */
public record Setting(Location location, String symbol, String written, Form form) {
  /** How the line is spelt. */
  public enum Form {
    ASSIGNMENT,
    NOT_SET,
    /** A blank too many or too few hides it from {@code conf}. */
    MISSPACED,
    /** The prefix is missing or misspelt. */
    MISPREFIXED,
    /** It stands behind another setting, on the same line. */
    JOINED;

    /** Whether {@code conf} takes such a line for a setting. */
    public boolean isRead() {
      return this == ASSIGNMENT || this == NOT_SET;
    }
  }

  private static final Pattern INT = Pattern.compile("-?+(?:0|[1-9][0-9]*+)");
  private static final Pattern HEX = Pattern.compile("(?:0[xX])?+[0-9a-fA-F]++");

  /** The value that {@code conf} reads here for a symbol of that type, if it reads one. */
  public Optional<String> valueAs(Type type) {
    if (!form.isRead() || written.isEmpty()) {
      return Optional.empty();
    }
    return switch (type) {
      case BOOL -> Optional.of(written.substring(0, 1)).filter("ny"::contains);
      case TRISTATE -> Optional.of(written.substring(0, 1)).filter("nmy"::contains);
      case INT -> Optional.of(written).filter(INT.asMatchPredicate());
      case HEX -> Optional.of(written).filter(HEX.asMatchPredicate());
      case STRING -> unquoted();
      case NONE -> unquoted().or(() -> Optional.of(written.strip()));
    };
  }

  /** The value that its author meant, whether or not {@code conf} reads it. */
  public String meant(Type type) {
    return valueAs(type).or(this::unquoted).orElse(written.replaceFirst("\\s#.*", "").strip());
  }

  private Optional<String> unquoted() {
    return DotConfig.unquoted(written);
  }

  public boolean asksOff() {
    return meant(Type.BOOL).equals("n");
  }

  /** The line as a defconfig would have it. */
  public String line(String prefix) {
    return form == Form.NOT_SET
        ? "# " + prefix + symbol + " is not set"
        : prefix + symbol + "=" + written.strip();
  }
}
