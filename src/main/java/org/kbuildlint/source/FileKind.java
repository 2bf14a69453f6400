package org.kbuildlint.source;

import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.apache.commons.lang3.StringUtils;

/** The language of a file, as far as its name tells. */
public enum FileKind {
  /** C or assembly that can be compiled. */
  SOURCE,
  HEADER,
  /** The source of a device tree or an overlay, or a file that such a source includes. */
  DEVICE_TREE,
  RUST,
  /** A Makefile or a fragment of one, be it Kbuild's or not. */
  MAKEFILE,
  KCONFIG,
  /** A shell script, or a packager's recipe that consists of shell commands. */
  SHELL_SCRIPT,
  /** A script in another language, or the file of another build system. */
  OTHER_SCRIPT,
  OTHER;

  /** The kinds whose files can get a class. Users know them as types. */
  public static final Set<FileKind> CLASSED =
      Collections.unmodifiableSet(EnumSet.of(SOURCE, HEADER, DEVICE_TREE, RUST));

  private static final Map<String, FileKind> BY_SUFFIX =
      table(
          Map.of(
              SOURCE,
              "c S",
              HEADER,
              "h",
              DEVICE_TREE,
              "dts dtso dtsi",
              RUST,
              "rs",
              MAKEFILE,
              "mk mak make",
              SHELL_SCRIPT,
              "sh bash bb bbappend spec",
              OTHER_SCRIPT,
              "pl py awk bzl bazel bp cmake gn ninja m4 ac am"));

  /** By a name in lower case, which may go on after a dot, a dash or an underscore. */
  private static final Map<String, FileKind> BY_START =
      table(
          Map.of(
              MAKEFILE,
              "makefile gnumakefile kbuild",
              KCONFIG,
              "kconfig",
              SHELL_SCRIPT,
              "configure",
              OTHER_SCRIPT,
              "cmakelists meson sconscript sconstruct"));

  private static Map<String, FileKind> table(Map<FileKind, String> names) {
    Map<String, FileKind> kinds = new HashMap<>();
    names.forEach((kind, all) -> List.of(all.split(" ")).forEach(name -> kinds.put(name, kind)));
    return kinds;
  }

  public static FileKind of(String path) {
    String name = TreePaths.nameOf(path);
    FileKind bySuffix =
        name.contains(".") ? BY_SUFFIX.get(name.substring(name.lastIndexOf('.') + 1)) : null;
    if (bySuffix != null) {
      return bySuffix;
    }
    if (name.startsWith("build.config") || name.startsWith("dkms.conf")) {
      return SHELL_SCRIPT;
    }
    int end = StringUtils.indexOfAny(name, '.', '-', '_');
    String start = (end < 0 ? name : name.substring(0, end)).toLowerCase(Locale.ROOT);
    return name.equals("BUILD") ? OTHER_SCRIPT : BY_START.getOrDefault(start, OTHER);
  }

  public static boolean isSource(String path) {
    return path.endsWith(".c") || path.endsWith(".S");
  }

  /** Whether a file is a source or a header. */
  public static boolean isCode(String path) {
    return isSource(path) || path.endsWith(".h");
  }

  /** Whether a file is a source or a Rust file. Every analysis gives those a class. */
  public static boolean isSourceOrRust(String path) {
    return isSource(path) || path.endsWith(".rs");
  }

  public static boolean isDeviceTree(String path) {
    return path.endsWith(".dts") || path.endsWith(".dtsi") || path.endsWith(".dtso");
  }

  /** Whether a name is that of a compiled device tree or overlay. */
  public static boolean isBlob(String name) {
    return name.endsWith(".dtb") || name.endsWith(".dtbo");
  }

  /** The name that users see, such as {@code device-tree}. */
  public String key() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** Whether files of this kind can start a compiler. */
  public boolean runsCommands() {
    return this == MAKEFILE || isScript();
  }

  public boolean isScript() {
    return this == SHELL_SCRIPT || this == OTHER_SCRIPT;
  }
}
