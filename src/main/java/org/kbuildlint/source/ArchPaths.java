package org.kbuildlint.source;

/** What a path tells in a tree that keeps each architecture in a folder under {@code arch/}. */
public final class ArchPaths {
  private static final String ARCH = "arch/";

  private ArchPaths() {}

  /** The folder under {@code arch/} that holds a file. It is empty if there is none. */
  public static String architectureOf(String path) {
    int end = path.indexOf('/', ARCH.length());
    return path.startsWith(ARCH) && end > 0 ? path.substring(ARCH.length(), end) : "";
  }

  /** Whether a file belongs to another architecture. None does if the given one is empty. */
  public static boolean isForeign(String path, String architecture) {
    String own = architectureOf(path);
    return !own.isEmpty() && !architecture.isEmpty() && !own.equals(architecture);
  }

  /**
   * Whether a file lies under the tree's {@code include/}, or under one of an architecture or of a
   * platform.
   */
  public static boolean isSharedHeader(String path) {
    return path.startsWith("include/") || path.startsWith(ARCH) && path.contains("/include/");
  }

  /** Whether it is shared by all the sources of an architecture. One of a platform is not. */
  public static boolean isOnEverySearchPath(String path, String architecture) {
    return path.startsWith("include/") || path.startsWith(ARCH + architecture + "/include/");
  }
}
