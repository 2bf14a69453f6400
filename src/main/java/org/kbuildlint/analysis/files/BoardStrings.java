package org.kbuildlint.analysis.files;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.kbuildlint.kbuild.dialect.Dialect;
import org.kbuildlint.kbuild.project.ConfiguredString;
import org.kbuildlint.kbuild.project.Project;
import org.kbuildlint.preprocessor.FilesByBasename;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.TreePaths;

/** The headers and device trees that boards choose by a string, such as {@code SYS_CONFIG_NAME}. */
public final class BoardStrings {
  private final Dialect dialect;
  private final FilesByBasename namesakes;
  private final Map<String, ConfiguredString> byFile = new HashMap<>();
  private final SortedSet<String> symbols = new TreeSet<>();

  public BoardStrings(Project project, FilesByBasename namesakes) {
    this.dialect = project.dialect();
    this.namesakes = namesakes;
    project
        .strings()
        .forEach(
            string -> {
              symbols.add(string.symbol());
              filesNamedBy(string.symbol(), string.value())
                  .forEach(file -> byFile.putIfAbsent(file, string));
            });
  }

  /** The first string of the tree that names a file. */
  public Optional<ConfiguredString> naming(String file) {
    return Optional.ofNullable(byFile.get(file));
  }

  /** Those that some string of the tree names. */
  public Set<String> files() {
    return byFile.keySet();
  }

  /** The string symbols that the tree gives a value. */
  public SortedSet<String> symbols() {
    return symbols;
  }

  /** A value may be a list. Each of its words means all the files whose paths end in it. */
  public Stream<String> filesNamedBy(String symbol, String value) {
    return Stream.of(StringUtils.split(value))
        .flatMap(word -> dialect.filesNamedBy(symbol, word))
        .filter(name -> name.endsWith(".h") || FileKind.isDeviceTree(name))
        .flatMap(
            name ->
                namesakes
                    .named(TreePaths.nameOf(name))
                    .filter(path -> FilesByBasename.mayEndIn(path, name)))
        .flatMap(path -> dialect.tree().resolve(path).stream());
  }
}
