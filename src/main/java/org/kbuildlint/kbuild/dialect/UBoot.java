package org.kbuildlint.kbuild.dialect;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.kbuildlint.make.value.Value;
import org.kbuildlint.source.DeepStack;
import org.kbuildlint.source.Globs;
import org.kbuildlint.source.SourceTree;

/**
 * U-Boot: the board picks the architecture, builds up to four stages, and defines names in headers.
 */
final class UBoot extends Dialect {
  private static final Pattern DEFINITION = Pattern.compile("#\\s*+define\\s++CONFIG_(\\w++)");
  private static final Pattern EXTRA_OPTIONS = Pattern.compile("CONFIG_SYS_EXTRA_OPTIONS=\"(.*)\"");
  private static final Pattern STAGE_OPTION = Pattern.compile("-D(CONFIG_\\w+_BUILD)\\b");
  private static final List<String> STAGES = List.of("spl", "tpl", "vpl");
  private static final SourceTree.Reader<List<String>> DEFINED_NAMES =
      (content, length) -> {
        String text = new String(content, 0, length, ISO_8859_1);
        return text.contains("CONFIG_")
            ? DEFINITION.matcher(text).results().map(match -> match.group(1)).toList()
            : List.of();
      };

  /** For each stage, the variables that are y while it is built. */
  private final Map<String, Set<String>> stages = new HashMap<>();

  private final BoardHeaders headers;

  UBoot(SourceTree tree) {
    super(tree, Start.TOP_RULES);
    headers = new BoardHeaders(tree);
    List<String> lines = tree.textOrEmpty("scripts/Makefile.autoconf").lines().toList();
    for (String stage : STAGES) {
      // The first line to define a stage's own name is the one that configures it.
      String options =
          lines.stream()
              .filter(line -> line.contains(optionOf(stage)))
              .findFirst()
              .orElse(optionOf("spl") + " " + optionOf(stage));
      stages.put(
          stage,
          STAGE_OPTION
              .matcher(options)
              .results()
              .map(match -> match.group(1))
              .collect(Collectors.toSet()));
    }
  }

  static boolean matches(SourceTree tree) {
    return !Globs.expand(tree, "scripts/Makefile.[sx]pl").isEmpty()
        && tree.isFile("Kconfig")
        && tree.isFile("Makefile");
  }

  @Override
  String kind() {
    return "a U-Boot tree";
  }

  @Override
  List<String> marks() {
    return present("Makefile", "Kconfig", "scripts/Makefile.spl", "scripts/Makefile.xpl");
  }

  @Override
  public Optional<String> architectureSymbol() {
    return Optional.of("SYS_ARCH");
  }

  /** The preprocessor turns whatever a board's header defines, or includes, into make variables. */
  @Override
  public Set<String> outsideSymbols() {
    return DeepStack.map(tree.files(), this::outsideSymbolsIn).stream()
        .flatMap(List::stream)
        .collect(Collectors.toSet());
  }

  private List<String> outsideSymbolsIn(String path) {
    if (path.endsWith(".h")) {
      try {
        return tree.digest(DEFINED_NAMES, path);
      } catch (IOException unreadable) {
        // The search for included sources reports it.
        return List.of();
      }
    }
    String text = path.endsWith("_defconfig") ? tree.textOrEmpty(path) : "";
    return text.isEmpty()
        ? List.of()
        : EXTRA_OPTIONS
            .matcher(text)
            .results()
            .flatMap(match -> Stream.of(match.group(1).split(",")))
            .map(option -> option.replaceFirst("=.*", ""))
            .toList();
  }

  @Override
  public Optional<Set<String>> outsideSymbolsOn(Function<String, Optional<String>> values) {
    return headers.namesDefinedFor(values);
  }

  @Override
  public Map<String, Set<String>> stages() {
    return Map.copyOf(stages);
  }

  @Override
  public Set<String> stageVariables() {
    return stages.values().stream().flatMap(Set::stream).collect(Collectors.toSet());
  }

  private static String optionOf(String stage) {
    return "-DCONFIG_" + stage.toUpperCase(Locale.ROOT) + "_BUILD";
  }

  @Override
  public Map<String, Value> stage(String obj) {
    return stages.getOrDefault(obj, Set.of()).stream()
        .collect(Collectors.toMap(name -> name, name -> Value.of("y")));
  }

  @Override
  public boolean isConfiguration(String path) {
    return super.isConfiguration(path) || path.contains("include/autoconf.mk");
  }
}
