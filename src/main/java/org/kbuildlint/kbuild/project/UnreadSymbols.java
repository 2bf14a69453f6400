package org.kbuildlint.kbuild.project;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.kbuildlint.kbuild.dialect.Dialect;
import org.kbuildlint.kconfig.syntax.KconfigParser;
import org.kbuildlint.kconfig.syntax.Statement.Kind;
import org.kbuildlint.source.Location;

/** Finds the symbols of the Kconfig files that no architecture reads. */
final class UnreadSymbols {

  private UnreadSymbols() {}

  /** The first definition of each. */
  static Map<String, Location> in(Dialect dialect, List<Variant> variants) {
    Set<String> read = new HashSet<>();
    variants.forEach(variant -> read.addAll(variant.model().files()));
    Map<String, Location> places = new HashMap<>();
    for (String path : dialect.tree().files()) {
      if (dialect.isKconfig(path) && !read.contains(path)) {
        KconfigParser.statementsOf(dialect.tree(), path).stream()
            .filter(statement -> statement.kind == Kind.CONFIG)
            .forEach(statement -> places.putIfAbsent(statement.text, statement.location));
      }
    }
    return places;
  }
}
