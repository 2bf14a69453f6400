package org.kbuildlint.kconfig.model;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.kbuildlint.kconfig.syntax.Generation;
import org.kbuildlint.kconfig.syntax.Type;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Problem;

/**
 * A {@code .config} file.
 *
 * @param values by symbol without its prefix: y, m, n, or a string or number without quotes
 * @param texts the symbols whose values are strings
 * @param problems the lines that are neither a setting nor a comment
 */
public record DotConfig(Map<String, String> values, Set<String> texts, List<Problem> problems) {
  public static final DotConfig EMPTY = new DotConfig(Map.of(), Set.of(), List.of());

  public static DotConfig parse(String path, String text, String prefix) {
    DotConfig config = new DotConfig(new LinkedHashMap<>(), new HashSet<>(), new ArrayList<>());
    SettingParser parser = new SettingParser(prefix, Generation.Reading.STRICT);
    String[] lines = text.split("\n");
    for (int i = 0; i < lines.length; i++) {
      String line = lines[i].strip();
      Location place = Location.ofLine(path, i + 1);
      Optional<Setting> setting =
          parser.parse(place, line).stream()
              .filter(one -> one.form().isRead() && !one.symbol().isEmpty())
              .findFirst();
      if (setting.isPresent()) {
        config.put(setting.get().symbol(), setting.get().written());
      } else if (!line.isEmpty() && !line.startsWith("#")) {
        config.problems.add(new Problem(place, "the line is not " + prefix + "NAME=value"));
      }
    }
    return config;
  }

  private void put(String name, String written) {
    Optional<String> text = unquoted(written);
    // Of a bool or tristate, conf reads only the first letter.
    boolean isTristate = Stream.of("y", "m", "n").anyMatch(written::startsWith);
    values.put(name, text.orElse(isTristate ? written.substring(0, 1) : written));
    if (text.isPresent()) {
      texts.add(name);
    }
  }

  /** The string that a value starts with, without its quotes and escapes. */
  public static Optional<String> unquoted(String written) {
    StringBuilder text = new StringBuilder();
    for (int at = 1; at < written.length() && written.startsWith("\""); at++) {
      if (written.charAt(at) == '"') {
        return Optional.of(text.toString());
      }
      at += written.charAt(at) == '\\' && at + 1 < written.length() ? 1 : 0;
      text.append(written.charAt(at));
    }
    return Optional.empty();
  }

  /** Whether the atom holds with the file taken as it stands. */
  public boolean holds(SymbolAtom atom) {
    String value = values.get(atom.symbol());
    if (atom instanceof SymbolAtom.HasValue has) {
      return has.value().equals(value);
    }
    if (atom instanceof SymbolAtom.AtLeast least) {
      return Type.NONE.parse(values.getOrDefault(atom.symbol(), "0")).orElse(0) >= least.bound();
    }

    return value != null
        && (texts.contains(atom.symbol()) || !value.equals("n"))
        && (atom instanceof SymbolAtom.Enabled || !value.equals("m"));
  }

  /** The line that sets a symbol. */
  public static String line(String prefix, Symbol symbol, String value) {
    if (symbol.type.isSwitch() && value.equals("n")) {
      return "# " + prefix + symbol.name + " is not set";
    }
    return prefix
        + symbol.name
        + "="
        + (symbol.type == Type.STRING ? '"' + value.replaceAll("[\"\\\\]", "\\\\$0") + '"' : value);
  }
}
