package org.kbuildlint.analysis.files;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.kbuildlint.kbuild.dialect.Dialect;
import org.kbuildlint.kbuild.graph.BuildGraph;
import org.kbuildlint.source.Lazy;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.Sources;
import org.kbuildlint.source.TreePaths;

/** Finds the Makefiles of the whole tree that name a source, by whatever path. */
final class DistantListings {
  private static final Pattern MAKEFILE =
      Pattern.compile("(?i:(GNU)?makefile|kbuild)([._-].*)?|.*\\.(mk|mak|make)");
  private static final Pattern NAME = Pattern.compile("(?<![\\w./-])[\\w./-]++(?<=\\.[ocS])");

  /**
   * A name in a Makefile.
   *
   * @param stem up to its dot; it starts with a slash where it follows a variable
   */
  record Listing(String makefile, String stem) {}

  private final SourceTree tree;
  private final Dialect dialect;
  private final BuildGraph graph;
  private final Supplier<Map<String, List<Listing>>> byName = Lazy.of(this::index);

  DistantListings(SourceTree tree, Dialect dialect, BuildGraph graph) {
    this.tree = tree;
    this.dialect = dialect;
    this.graph = graph;
  }

  static boolean isMakefile(String path) {
    return !Sources.isSource(path)
        && !path.endsWith(".h")
        && MAKEFILE.matcher(TreePaths.nameOf(path)).matches();
  }

  /** Any thread may call it. */
  Map<String, List<Listing>> byName() {
    return byName.get();
  }

  Stream<Listing> of(String source) {
    String stem = source.substring(0, source.length() - 1);
    return byName.get().getOrDefault(TreePaths.nameOf(stem), List.of()).stream()
        .distinct()
        .filter(listing -> mayMean(listing, stem));
  }

  private Map<String, List<Listing>> index() {
    Map<String, List<Listing>> listings = new HashMap<>();
    for (String path : tree.files()) {
      if (dialect.isFolderMakefile(path) || isMakefile(path)) {
        for (Matcher name = NAME.matcher(tree.textOrEmpty(path)); name.find(); ) {
          String stem = name.group().substring(0, name.group().length() - 1);
          listings
              .computeIfAbsent(TreePaths.nameOf(stem), absent -> new ArrayList<>())
              .add(new Listing(path, stem));
        }
      }
    }
    return listings;
  }

  /**
   * A file that is never read may be a fragment, whose names start at the folder that would include
   * it. The nearest folder that has such a source is taken for that one.
   */
  private boolean mayMean(Listing listing, String wanted) {
    String folder = TreePaths.folderOf(listing.makefile);
    if (graph.scripts().containsKey(listing.makefile)) {
      return TreePaths.join(folder, listing.stem).equals(wanted);
    }
    return listing.stem.startsWith("/")
            && TreePaths.isWithin(wanted, folder)
            && wanted.endsWith(listing.stem)
        || TreePaths.upFrom(folder)
            .map(start -> TreePaths.join(start, "./" + listing.stem))
            .filter(stem -> tree.isFile(stem + "c") || tree.isFile(stem + "S"))
            .limit(1)
            .anyMatch(wanted::equals);
  }
}
