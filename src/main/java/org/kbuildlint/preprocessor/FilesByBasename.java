package org.kbuildlint.preprocessor;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.kbuildlint.source.Globs;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/** The files of a tree by their last name, under which a search path may find them. */
public final class FilesByBasename {
  private final SourceTree tree;
  private final Map<String, List<String>> byName;
  private final SortedMap<String, String> links = new TreeMap<>();
  private final Map<String, List<String>> linksByTarget = new HashMap<>();
  private final Map<String, List<String>> candidates = new HashMap<>();

  FilesByBasename(SourceTree tree) {
    this.tree = tree;
    byName = new HashMap<>(2 * tree.files().size());
    add("");
    links.forEach(
        (link, target) ->
            linksByTarget.computeIfAbsent(target, absent -> new ArrayList<>()).add(link));
  }

  private void add(String folder) {
    String prefix = folder.isEmpty() ? "" : folder + "/";
    tree.entries(folder)
        .forEach(
            (name, kind) -> {
              if (kind == SourceTree.Kind.FOLDER) {
                if (!name.startsWith(".")) {
                  add(prefix + name);
                }
                return;
              }
              byName.computeIfAbsent(name, absent -> new ArrayList<>(1)).add(prefix);
              if (kind == SourceTree.Kind.LINK) {
                tree.resolve(prefix + name).ifPresent(real -> links.put(prefix + name, real));
              }
            });
  }

  /** What each link that stays in the tree leads to. */
  SortedMap<String, String> links() {
    return links;
  }

  /** The paths of the files and links that have this last name. */
  public Stream<String> named(String name) {
    return byName.getOrDefault(name, List.of()).stream().map(prefix -> prefix + name);
  }

  /** A file's own path, and those of the links to it. */
  public Stream<String> pathsOf(String file) {
    return Stream.concat(Stream.of(file), linksByTarget.getOrDefault(file, List.of()).stream());
  }

  /** The name without the steps up or the slash that it starts with. */
  public static String endingOf(String name) {
    String path = TreePaths.normalize(name);
    return StringUtils.stripStart(
        path.startsWith("../") ? path.substring(path.lastIndexOf("../") + 2) : path, "/");
  }

  /** Whether a name is the end of a path, or the whole path behind some other folders. */
  public static boolean mayEndIn(String path, String name) {
    String ending = "/" + endingOf(name);
    return ("/" + path).endsWith(ending) || path.contains("/") && ending.endsWith("/" + path);
  }

  /**
   * Each path that some {@code -I} could make of the name; it may hold links. If there is none, the
   * name's first folder may be a link that the build makes, to a folder below one of that name.
   */
  public List<String> candidatesFor(String name) {
    return candidates.computeIfAbsent(name, this::findCandidates);
  }

  private List<String> findCandidates(String name) {
    String ending = "/" + endingOf(name);
    String last = TreePaths.nameOf(name);
    List<String> matches =
        Stream.concat(named(last), throughFolderLinks(ending))
            .filter(path -> ("/" + path).endsWith(ending) && tree.isFile(path))
            .toList();
    return matches.isEmpty() && !name.isEmpty() && Character.isJavaIdentifierPart(name.charAt(0))
        ? named(last)
            .filter(
                path ->
                    path.contains(
                            "/"
                                + StringUtils.substringBefore(name, '/')
                                + (name.contains("/") ? "/" : ""))
                        && tree.isFile(path))
            .toList()
        : matches;
  }

  /**
   * The paths that a name may have through a link or a wrapper that the build makes. Thus {@code
   * asm} may be {@code asm-generic} or {@code asm-arm}, and {@code asm/arch} may be {@code
   * asm/arch-kiln} or {@code mach}.
   */
  public List<String> aliasesOf(String name) {
    if (!name.startsWith("asm/")) {
      return List.of();
    }
    String rest = name.substring("asm/".length());
    String folder = StringUtils.substringBefore(rest, '/');
    String below = rest.substring(folder.length());
    List<String> globs =
        below.isEmpty()
            ? List.of("*/asm-*/" + rest)
            : List.of(
                "*/asm-*/" + rest,
                "*/" + folder + "-*" + below,
                folder.equals("arch") ? "*/mach" + below : "");
    return named(TreePaths.nameOf(name))
        .filter(path -> globs.stream().anyMatch(glob -> Globs.matches(glob, "/" + path)))
        .toList();
  }

  private Stream<String> throughFolderLinks(String ending) {
    List<String> paths = new ArrayList<>();
    for (int from = 1, slash; (slash = ending.indexOf('/', from)) > 0; from = slash + 1) {
      String rest = ending.substring(slash);
      named(ending.substring(from, slash)).forEach(link -> paths.add(link + rest));
    }
    return paths.stream();
  }

  public Optional<String> beside(String folder, String name) {
    return tree.resolve(TreePaths.join(folder, name)).filter(tree::isFile);
  }

  /** The file beside the includer, or else each candidate, without links. */
  public List<String> meanings(String folder, String name) {
    return beside(folder, name).map(List::of).orElseGet(() -> filesAt(candidatesFor(name)));
  }

  public List<String> filesAt(List<String> paths) {
    return paths.stream().flatMap(path -> tree.resolve(path).stream()).distinct().toList();
  }
}
