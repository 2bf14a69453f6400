package org.kbuildlint.kbuild.project;

import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.kbuildlint.kbuild.dialect.Dialect;
import org.kbuildlint.kconfig.model.DotConfig;
import org.kbuildlint.source.Globs;
import org.kbuildlint.source.Lazy;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.SourceTree;

/** The strings that the tree's own configurations set. */
final class Defconfigs {
  private static final List<String> FOLDERS =
      List.of("arch/*/configs", "configs", "kernel/configs");

  private final Dialect dialect;
  private final Map<String, SortedSet<String>> known = new ConcurrentHashMap<>();
  private final Supplier<Map<String, String>> texts = Lazy.of(this::readTexts);

  Defconfigs(Dialect dialect) {
    this.dialect = dialect;
  }

  /** The values of a string symbol, without their quotes. */
  SortedSet<String> valuesOf(String symbol) {
    return known.computeIfAbsent(symbol, this::findValues);
  }

  private SortedSet<String> findValues(String symbol) {
    String start = "\n" + dialect.prefix() + symbol + "=\"";
    SortedSet<String> values = new TreeSet<>();
    for (String text : texts.get().values()) {
      for (int at = text.indexOf(start); at >= 0; at = text.indexOf(start, at + 1)) {
        String line = text.substring(at + 1, text.indexOf('\n', at + 1));
        values.addAll(DotConfig.parse("", line, dialect.prefix()).values().values());
      }
    }
    return values;
  }

  /** Every string of every file, by path. */
  Stream<ConfiguredString> strings() {
    return texts.get().entrySet().stream()
        .flatMap(
            file ->
                DotConfig.parse("", file.getValue(), dialect.prefix()).values().entrySet().stream()
                    .map(
                        one ->
                            new ConfiguredString(
                                one.getKey(), one.getValue(), Location.ofFile(file.getKey()))));
  }

  private Map<String, String> readTexts() {
    SourceTree tree = dialect.tree();
    return FOLDERS.stream()
        .flatMap(folders -> Globs.expand(tree, folders).stream())
        .flatMap(folder -> tree.filesWithin(folder).stream())
        .collect(
            Collectors.toMap(
                path -> path,
                path -> linesWithStrings(tree.textOrEmpty(path)),
                (first, same) -> first,
                TreeMap::new));
  }

  private static String linesWithStrings(String text) {
    return text.lines()
        .filter(line -> line.contains("=\""))
        .collect(Collectors.joining("\n", "\n", "\n"));
  }
}
