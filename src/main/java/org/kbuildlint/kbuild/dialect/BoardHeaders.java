package org.kbuildlint.kbuild.dialect;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.kbuildlint.source.Globs;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/**
 * The {@code CONFIG_} names that the headers of one U-Boot board may define. Every include is
 * followed whatever its condition, so there may be too many.
 */
final class BoardHeaders {
  private static final Pattern DIRECTIVE =
      Pattern.compile(
          "(?m)^[ \\t]*+#\\s*+(?:define\\s++CONFIG_(\\w++)|include\\s*+[<\"]([^>\"\\n]++))");

  /** What the generated {@code config.h}, and the file that it is read through, include. */
  private static final List<String> COMMON =
      List.of(
          "common.h",
          "asm/config.h",
          "config_defaults.h",
          "config_fallbacks.h",
          "config_uncmd_spl.h");

  private record Header(List<String> defined, List<String> included) {}

  private final SourceTree tree;
  private final Map<String, Header> headers = new ConcurrentHashMap<>();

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
        .flatMap(options -> Stream.of(options.split(",")))
        .forEach(option -> names.add(option.replaceFirst("=.*", "")));
    Deque<String> pending = new ArrayDeque<>(List.of(own.get()));
    COMMON.forEach(name -> pending.addAll(filesNamed(name, "include", arch, soc)));
    Set<String> seen = new HashSet<>();
    while (!pending.isEmpty()) {
      String path = pending.pop();
      if (seen.add(path)) {
        Header header = headers.computeIfAbsent(path, this::read);
        names.addAll(header.defined);
        header.included.forEach(
            name -> pending.addAll(filesNamed(name, TreePaths.folderOf(path), arch, soc)));
      }
    }
    return Optional.of(names);
  }

  /** The build makes {@code asm/arch} a link to the folder of the board's chip. */
  private List<String> filesNamed(String name, String folder, String arch, String soc) {
    return Stream.of(
            folder + "/" + name,
            "include/" + name,
            arch
                + "/include/"
                + name.replaceFirst(
                    "^asm/arch/", Matcher.quoteReplacement("asm/arch-" + soc + "/")),
            arch
                + (name.startsWith("mach/") ? "/mach-*" : "/mach-" + soc)
                + "/include/"
                + name.replaceFirst("^asm/arch/", "mach/"))
        .flatMap(pattern -> Globs.expand(tree, TreePaths.normalize(pattern)).stream())
        .toList();
  }

  private Header read(String path) {
    List<MatchResult> directives = DIRECTIVE.matcher(tree.textOrEmpty(path)).results().toList();
    return new Header(
        directives.stream()
            .filter(match -> match.start(1) >= 0)
            .map(match -> match.group(1))
            .toList(),
        directives.stream()
            .filter(match -> match.start(2) >= 0)
            .map(match -> match.group(2))
            .toList());
  }
}
