package org.kbuildlint.kconfig.board;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.kbuildlint.kconfig.model.Setting;
import org.kbuildlint.kconfig.model.SettingParser;
import org.kbuildlint.kconfig.syntax.Generation;
import org.kbuildlint.preprocessor.CodeLine;
import org.kbuildlint.preprocessor.Include;
import org.kbuildlint.preprocessor.Outline;
import org.kbuildlint.source.Decoding;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/**
 * The settings of a defconfig, a fragment or a whole {@code .config}, in their order.
 *
 * @param files the file itself, and those that it includes
 * @param isWhole false if it includes a file that cannot be read, or has conditional parts
 */
public record Defconfig(List<Setting> settings, Set<String> files, boolean isWhole) {

  private static final int MAX_INCLUDES = 1_000;

  /** Reads the configuration files of one tree. */
  public static final class Reader {
    private final SourceTree tree;
    private final Generation.Reading habits;
    private final SettingParser parser;

    public Reader(SourceTree tree, String prefix, Generation.Reading habits) {
      this.tree = tree;
      this.habits = habits;
      parser = new SettingParser(prefix, habits);
    }

    public Defconfig read(String path, String text) {
      List<Setting> settings = new ArrayList<>();
      List<String> files = new ArrayList<>();
      boolean isWhole = collect(path, text, settings, files);
      return new Defconfig(settings, Set.copyOf(files), isWhole);
    }

    private boolean collect(String path, String text, List<Setting> settings, List<String> files) {
      files.add(path);

      if (!habits.isPreprocessed()) {
        String[] lines = text.split("\n");
        IntStream.range(0, lines.length)
            .forEach(i -> settings.addAll(parser.parse(Location.ofLine(path, i + 1), lines[i])));
        return true;
      }
      byte[] content = text.getBytes(StandardCharsets.UTF_8);
      Outline outline = Outline.READER.read(content, content.length);
      boolean isWhole =
          outline.conditionals().isEmpty()
              && outline.changed().length == 0
              && outline.flaw().isEmpty();
      for (CodeLine code : CodeLine.in(content)) {
        for (Include include : outline.includes()) {
          isWhole &=
              include.line() != code.number() || include(path, include.operand(), settings, files);
        }
        settings.addAll(
            parser.parse(
                Location.ofLine(path, code.number()),
                Decoding.text(code.text().getBytes(StandardCharsets.ISO_8859_1))));
      }
      return isWhole;
    }

    private boolean include(String from, String name, List<Setting> settings, List<String> files) {
      Optional<String> path =
          Stream.of(TreePaths.join(TreePaths.folderOf(from), name), name)
              .filter(tree::isFile)
              .findFirst()
              .flatMap(tree::resolve);
      return path.isPresent()
          && files.size() < MAX_INCLUDES
          && collect(path.get(), tree.textOrEmpty(path.get()), settings, files);
    }
  }

  /** As {@code merge_config.sh} does, it drops the lines for each symbol that the fragment sets. */
  public Defconfig under(Defconfig fragment) {
    Set<String> replaced =
        fragment.settings.stream()
            .filter(setting -> setting.form().isRead())
            .map(Setting::symbol)
            .collect(Collectors.toSet());
    return new Defconfig(
        Stream.concat(
                settings.stream().filter(setting -> !replaced.contains(setting.symbol())),
                fragment.settings.stream())
            .toList(),
        Stream.concat(files.stream(), fragment.files.stream()).collect(Collectors.toSet()),
        isWhole && fragment.isWhole);
  }
}
