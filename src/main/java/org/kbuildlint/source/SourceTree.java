package org.kbuildlint.source;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.concurrent.ConcurrentHashMap;

/**
 * A tree of files as a read-only value, safe to share between threads. Links are followed as long
 * as they stay inside it; nothing outside is ever read.
 */
public abstract class SourceTree {
  /** What a name in a folder is. */
  public enum Kind {
    FILE,
    FOLDER,
    LINK
  }

  /** As many links as Linux follows in one path. */
  private static final int MAX_LINKS = 40;

  private final Map<String, SortedMap<String, Kind>> listings = new ConcurrentHashMap<>();
  private final Set<Problem> problems = ConcurrentHashMap.newKeySet();
  private List<String> files;

  /** The entries of a folder whose path holds no link. */
  protected abstract SortedMap<String, Kind> list(String folder) throws IOException;

  /** The content of a file whose path holds no link. */
  protected abstract byte[] read(String file) throws IOException;

  /** What a link points at, as written in it. */
  protected abstract String linkTarget(String link) throws IOException;

  /** The path without links, or nothing if it is absent, loops or leaves the tree. */
  public final Optional<String> resolve(String path) {
    String normalized = TreePaths.normalize(path);
    SortedMap<String, Kind> siblings = listings.get(TreePaths.folderOf(normalized));
    if (siblings != null && !normalized.isEmpty() && !normalized.startsWith("/")) {
      Kind kind = siblings.get(TreePaths.nameOf(normalized));
      if (kind != Kind.LINK) {
        return kind == null ? Optional.empty() : Optional.of(normalized);
      }
    }
    return follow(normalized, MAX_LINKS);
  }

  private Optional<String> follow(String path, int linksLeft) {
    if (linksLeft < 0 || TreePaths.leavesTree(path)) {
      return Optional.empty();
    }
    int start = 0;
    while (start < path.length()) {
      int slash = path.indexOf('/', start);
      int end = slash < 0 ? path.length() : slash;
      String folder = path.substring(0, Math.max(0, start - 1));
      Kind kind = listing(folder).get(path.substring(start, end));
      if (kind == Kind.LINK) {
        try {
          String target = linkTarget(path.substring(0, end));
          return follow(TreePaths.join(folder, target + path.substring(end)), linksLeft - 1);
        } catch (IOException unreadable) {
          return Optional.empty();
        }
      }
      if (kind == null || kind == Kind.FILE && slash >= 0) {
        return Optional.empty();
      }
      start = end + 1;
    }
    return Optional.of(path);
  }

  public final boolean isFile(String path) {
    return resolve(path).filter(real -> kindOf(real) == Kind.FILE).isPresent();
  }

  public final boolean isFolder(String path) {
    return resolve(path).filter(real -> kindOf(real) == Kind.FOLDER).isPresent();
  }

  private Kind kindOf(String real) {
    return real.isEmpty()
        ? Kind.FOLDER
        : listing(TreePaths.folderOf(real)).get(TreePaths.nameOf(real));
  }

  /** The names in a folder, sorted; none if it is no folder. */
  public final SortedMap<String, Kind> entries(String folder) {
    return resolve(folder)
        .filter(real -> kindOf(real) == Kind.FOLDER)
        .map(this::listing)
        .orElse(Collections.emptySortedMap());
  }

  private SortedMap<String, Kind> listing(String folder) {
    SortedMap<String, Kind> known = listings.get(folder);
    if (known != null) {
      return known;
    }
    SortedMap<String, Kind> entries;
    try {
      entries = Collections.unmodifiableSortedMap(list(folder));
    } catch (IOException e) {
      problems.add(new Problem(Location.ofFile(folder), "the folder cannot be read"));
      entries = Collections.emptySortedMap();
    }
    listings.put(folder, entries);
    return entries;
  }

  /** Every regular file, sorted. Links and hidden folders are left out. */
  public final synchronized List<String> files() {
    if (files == null) {
      List<String> found = new ArrayList<>();
      Deque<String> folders = new ArrayDeque<>(List.of(""));
      while (!folders.isEmpty()) {
        String folder = folders.pop();
        String prefix = folder.isEmpty() ? "" : folder + "/";
        listing(folder)
            .forEach(
                (name, kind) -> {
                  if (kind == Kind.FILE) {
                    found.add(prefix + name);
                  } else if (kind == Kind.FOLDER && !name.startsWith(".")) {
                    folders.push(prefix + name);
                  }
                });
      }
      Collections.sort(found);
      files = Collections.unmodifiableList(found);
    }
    return files;
  }

  /** A file's content. The exception's message is a plain reason that names no path. */
  public final byte[] bytes(String path) throws IOException {
    Optional<String> real = resolve(path).filter(found -> kindOf(found) == Kind.FILE);
    return read(real.orElseThrow(() -> new IOException("there is no such file in the tree")));
  }

  public final String text(String path) throws IOException {
    return Decoding.text(bytes(path));
  }

  /** The folders that could not be listed so far. */
  public final List<Problem> problems() {
    return problems.stream().sorted().toList();
  }
}
