package org.kbuildlint.kbuild.project;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.kbuildlint.kbuild.dialect.Dialect;
import org.kbuildlint.source.Location;

/** Finds the symbols of the Kconfig files that no architecture reads. */
final class UnreadSymbols {
  private static final Pattern DEFINITION =
      Pattern.compile("[ \\t]*+(?:menu)?config[ \\t]++(\\w++)");

  private UnreadSymbols() {}

  /** The first definition of each. */
  static Map<String, Location> in(Dialect dialect, List<Variant> variants) {
    Set<String> read = new HashSet<>();
    variants.forEach(variant -> read.addAll(variant.model().files()));
    Map<String, Location> places = new HashMap<>();
    for (String path : dialect.tree().files()) {
      if (dialect.isKconfig(path) && !read.contains(path)) {
        String[] lines = dialect.tree().textOrEmpty(path).split("\n");
        for (int i = 0; i < lines.length; i++) {
          Matcher definition = DEFINITION.matcher(lines[i]);
          if (definition.lookingAt()) {
            places.putIfAbsent(definition.group(1), Location.ofLine(path, i + 1));
          }
        }
      }
    }
    return places;
  }
}
