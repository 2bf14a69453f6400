package org.kbuildlint.source;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;

/** Paths inside a tree: relative, with {@code /}. The root is the empty string. */
public final class TreePaths {
  private TreePaths() {}

  /**
   * Folds {@code .}, {@code ..} and doubled slashes. A path that leaves the tree keeps its start.
   */
  public static String normalize(String path) {
    if (isPlain(path)) {
      return path;
    }
    boolean absolute = path.startsWith("/");
    Deque<String> names = new ArrayDeque<>();
    for (String name : path.split("/")) {
      if (name.equals("..") && !names.isEmpty() && !names.peekLast().equals("..")) {
        names.removeLast();
      } else if (!name.isEmpty() && !name.equals(".") && !(absolute && name.equals(".."))) {
        names.addLast(name);
      }
    }
    return (absolute ? "/" : "") + String.join("/", names);
  }

  private static boolean isPlain(String path) {
    char before = '/';
    for (int i = 0; i < path.length(); i++) {
      char c = path.charAt(i);
      if (before == '/' && (c == '.' || c == '/' && i > 0)) {
        return false;
      }
      before = c;
    }
    return before != '/' || path.isEmpty();
  }

  /** The normalized path of {@code name} as seen from {@code folder}. */
  public static String join(String folder, String name) {
    return normalize(folder.isEmpty() || name.startsWith("/") ? name : folder + "/" + name);
  }

  public static String folderOf(String path) {
    return path.substring(0, Math.max(0, path.lastIndexOf('/')));
  }

  public static String nameOf(String path) {
    return path.substring(path.lastIndexOf('/') + 1);
  }

  /** Whether {@code path} is {@code folder} or lies below it. */
  public static boolean isWithin(String path, String folder) {
    return folder.isEmpty()
        || path.startsWith(folder)
            && (path.length() == folder.length() || path.charAt(folder.length()) == '/');
  }

  /** Whether a normalized path points out of the tree. */
  public static boolean leavesTree(String path) {
    return path.startsWith("/") || isWithin(path, "..");
  }

  /** A path as seen from a folder. It starts with {@code ../} if it lies elsewhere. */
  public static String relativeTo(String folder, String path) {
    StringBuilder up = new StringBuilder();
    String shared = folder;
    for (; !isWithin(path, shared); shared = folderOf(shared)) {
      up.append("../");
    }
    return normalize(up + (shared.isEmpty() ? path : "." + path.substring(shared.length())));
  }

  /** The deepest folder that holds all of some files. */
  public static String sharedFolder(List<String> files) {
    String folder = folderOf(files.get(0));
    for (String path : files) {
      while (!isWithin(path, folder)) {
        folder = folderOf(folder);
      }
    }
    return folder;
  }

  /** A folder, and each above it up to the root. */
  public static Stream<String> upFrom(String folder) {
    return Stream.iterate(folder, TreePaths::folderOf)
        .limit(folder.isEmpty() ? 1 : folder.split("/").length + 1L);
  }

  /** The path without the last dot of its name and what follows that. */
  public static String withoutSuffix(String path) {
    int dot = path.lastIndexOf('.');
    return dot > path.lastIndexOf('/') ? path.substring(0, dot) : path;
  }

  /** The path with another ending, if it has the old one. */
  public static String replaceEnd(String path, String old, String other) {
    return path.endsWith(old) ? path.substring(0, path.length() - old.length()) + other : path;
  }
}
