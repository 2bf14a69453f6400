package org.kbuildlint.kbuild.dialect;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.kbuildlint.preprocessor.IncludeGraph;
import org.kbuildlint.preprocessor.MacroDefinition;
import org.kbuildlint.source.Globs;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/**
 * The {@code CONFIG_} names that the headers of one U-Boot board may define. Every include is
 * followed whatever its condition, so there may be too many.
 */
final class BoardHeaders {
  static final SourceTree.Reader<List<String>> DEFINED_NAMES =
      MacroDefinition.namesAfter("CONFIG_");

  /** What the generated {@code config.h}, and the file that it is read through, include. */
  private static final List<String> COMMON =
      List.of(
          "common.h",
          "asm/config.h",
          "config_defaults.h",
          "config_fallbacks.h",
          "config_uncmd_spl.h");

  private final SourceTree tree;

  BoardHeaders(SourceTree tree) {
    this.tree = tree;
  }

  /** Nothing if the board's own header cannot be told. */
  Optional<Set<String>> namesDefinedFor(Function<String, Optional<String>> values) {
    Optional<String> own =
        values.apply("SYS_CONFIG_NAME").map("include/configs/%s.h"::formatted).filter(tree::isFile);
    if (own.isEmpty()) {
      return Optional.empty();
    }
    String arch = "arch/" + values.apply("SYS_ARCH").orElse("*");
    String soc =
        values
            .apply("SYS_SOC")
            .filter(name -> !name.isEmpty() && !name.equals("n"))
            .or(() -> values.apply("SYS_CPU"))
            .orElse("*");
    Set<String> names = new HashSet<>();
    values.apply("SYS_EXTRA_OPTIONS").stream()
        .flatMap(BoardHeaders::namesOfExtraOptions)
        .forEach(names::add);
    List<String> starts =
        Stream.concat(
                own.stream(),
                COMMON.stream().flatMap(name -> filesNamed(name, "include", arch, soc)))
            .toList();
    IncludeGraph.reachedFrom(
            tree,
            starts,
            edge ->
                filesNamed(
                    edge.directive().operand(), TreePaths.folderOf(edge.includer()), arch, soc))
        .forEach(header -> tree.digestIfReadable(DEFINED_NAMES, header).ifPresent(names::addAll));
    return Optional.of(names);
  }

  /** The build defines each item of {@code SYS_EXTRA_OPTIONS} as a header would. */
  static Stream<String> namesOfExtraOptions(String options) {
    return Stream.of(options.split(",")).map(option -> StringUtils.substringBefore(option, '='));
  }

  /** The build makes {@code asm/arch} a link to the folder of the board's chip. */
  private Stream<String> filesNamed(String name, String folder, String arch, String soc) {
    boolean isOfChip = name.startsWith("asm/arch/");
    String rest = isOfChip ? name.substring("asm/arch/".length()) : name;
    return Stream.of(
            folder + "/" + name,
            "include/" + name,
            arch + "/include/" + (isOfChip ? "asm/arch-" + soc + "/" : "") + rest,
            arch
                + (name.startsWith("mach/") ? "/mach-*" : "/mach-" + soc)
                + "/include/"
                + (isOfChip ? "mach/" : "")
                + rest)
        .flatMap(pattern -> Globs.expand(tree, TreePaths.normalize(pattern)).stream());
  }
}
