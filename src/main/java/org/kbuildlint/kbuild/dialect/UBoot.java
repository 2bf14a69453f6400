package org.kbuildlint.kbuild.dialect;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.kbuildlint.kconfig.model.DotConfig;
import org.kbuildlint.make.syntax.MakeText;
import org.kbuildlint.make.syntax.ParsedMakefile;
import org.kbuildlint.make.value.Value;
import org.kbuildlint.source.DeepStack;
import org.kbuildlint.source.Globs;
import org.kbuildlint.source.SourceTree;

/**
 * U-Boot: the board picks the architecture, builds up to four stages, and defines names in headers.
 */
final class UBoot extends Dialect {

  private static final List<String> STAGES = List.of("spl", "tpl", "vpl");

  /** For each stage, the variables that are y while it is built. */
  private final Map<String, Set<String>> stages = new HashMap<>();

  private final BoardHeaders headers;

  UBoot(SourceTree tree) {
    super(tree, Start.TOP_RULES);
    headers = new BoardHeaders(tree);
    List<MakeText> lines =
        ParsedMakefile.at(tree, "scripts/Makefile.autoconf").textsWith("_BUILD").toList();
    for (String stage : STAGES) {
      // The first line to define a stage's own name is the one that configures it.
      Stream<String> options =
          lines.stream()
              .filter(line -> line.text().contains(optionOf(stage)))
              .findFirst()
              .map(line -> line.outlines(Map.of()).flatMap(PathPattern::wordsIn))
              .orElse(Stream.of(optionOf("spl"), optionOf(stage)));
      stages.put(
          stage,
          options
              .filter(word -> word.startsWith("-DCONFIG_") && word.endsWith("_BUILD"))
              .map(word -> word.substring("-D".length()))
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
      return tree.digestIfReadable(BoardHeaders.DEFINED_NAMES, path).orElse(List.of());
    }
    return (path.endsWith("_defconfig") ? tree.textOrEmpty(path) : "")
        .lines()
        .filter(line -> line.startsWith("CONFIG_SYS_EXTRA_OPTIONS="))
        .flatMap(line -> DotConfig.parse(path, line, prefix()).values().values().stream())
        .flatMap(BoardHeaders::namesOfExtraOptions)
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
  public Optional<String> deviceTreeAddedFor(String name) {
    return Optional.of(name + "-u-boot.dtsi");
  }

  @Override
  public Stream<String> filesNamedBy(String symbol, String word) {
    Stream<String> own =
        switch (symbol) {
          case "SYS_CONFIG_NAME" -> Stream.of("configs/" + word + ".h");
          case "SYS_SOC", "SYS_CPU", "SYS_VENDOR" -> deviceTreeAddedFor(word).stream();
          case "SYS_ARCH" -> Stream.of("arch/" + word + "/dts/u-boot.dtsi");
          default -> Stream.empty();
        };
    return Stream.concat(own, super.filesNamedBy(symbol, word));
  }

  @Override
  public boolean isConfiguration(String path) {
    return super.isConfiguration(path) || path.contains("include/autoconf.mk");
  }

  /** {@code CONFIG_IS_ENABLED} and its kin add the stage's name to the one that they are given. */
  @Override
  public Stream<String> spellingsOf(String symbol) {
    String stage = StringUtils.substringBefore(symbol, '_').toLowerCase(Locale.ROOT);
    return Stream.concat(
        super.spellingsOf(symbol),
        Stream.of(StringUtils.substringAfter(symbol, '_'))
            .filter(rest -> STAGES.contains(stage) || stage.equals("tools")));
  }
}
