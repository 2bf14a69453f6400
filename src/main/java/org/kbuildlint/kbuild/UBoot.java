package org.kbuildlint.kbuild;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.kbuildlint.make.Value;
import org.kbuildlint.source.SourceTree;

/**
 * U-Boot: the board picks the architecture, builds up to four stages, and defines names in headers.
 */
final class UBoot extends Dialect {
  private static final Pattern DEFINITION = Pattern.compile("#\\s*+define\\s++CONFIG_(\\w++)");
  private static final Pattern EXTRA_OPTIONS = Pattern.compile("CONFIG_SYS_EXTRA_OPTIONS=\"(.*)\"");
  private static final List<String> STAGES = List.of("spl", "tpl", "vpl");
  private static final SourceTree.Reader<List<String>> DEFINED_NAMES =
      (path, content) -> {
        String text = new String(content, ISO_8859_1);
        return text.contains("CONFIG_")
            ? DEFINITION.matcher(text).results().map(match -> match.group(1)).toList()
            : List.of();
      };

  UBoot(SourceTree tree) {
    super(tree, Start.TOP_RULES);
  }

  static boolean matches(SourceTree tree) {
    return tree.isFile("scripts/Makefile.spl") && tree.isFile("Kconfig") && tree.isFile("Makefile");
  }

  @Override
  Optional<String> architectureSymbol() {
    return Optional.of("SYS_ARCH");
  }

  /** The preprocessor turns whatever a board's header defines, or includes, into make variables. */
  @Override
  Set<String> outsideSymbols() {
    Set<String> names = new HashSet<>();
    for (String path : tree.files()) {
      if (path.endsWith(".h")) {
        try {
          names.addAll(tree.digest(DEFINED_NAMES, path));
        } catch (IOException unreadable) {
          // The search for included sources reports it.
          continue;
        }
      } else if (path.endsWith("_defconfig")) {
        EXTRA_OPTIONS
            .matcher(tree.textOrEmpty(path))
            .results()
            .flatMap(match -> Stream.of(match.group(1).split(",")))
            .forEach(option -> names.add(option.replaceFirst("=.*", "")));
      }
    }
    return names;
  }

  @Override
  public Set<String> stageVariables() {
    return STAGES.stream().map(UBoot::variableOf).collect(Collectors.toSet());
  }

  private static String variableOf(String stage) {
    return "CONFIG_" + stage.toUpperCase(Locale.ROOT) + "_BUILD";
  }

  @Override
  Map<String, Value> stage(String obj) {
    return STAGES.contains(obj)
        ? Stream.of("spl", obj)
            .distinct()
            .collect(Collectors.toMap(UBoot::variableOf, stage -> Value.of("y")))
        : Map.of();
  }

  @Override
  List<String> prelude() {
    return List.of("scripts/Makefile.uncmd_spl", "scripts/Kbuild.include");
  }

  @Override
  boolean isConfiguration(String path) {
    return super.isConfiguration(path) || path.contains("include/autoconf.mk");
  }
}
