package org.kbuildlint.kbuild.dialect;

import java.util.Map;
import java.util.TreeMap;

/**
 * What Kbuild defines before it reads a Makefile, for a tree that comes without Kbuild's scripts.
 * Most of it asks the toolchain, whose answer may be either.
 */
final class KbuildHelpers {
  static final String PATH = MakePaths.KERNEL + "/scripts/Kbuild.include";

  private static final String SPELLINGS =
      """
      comma := ,
      quote := "
      squote := '
      empty :=
      space := $(empty) $(empty)
      pound := \\#
      cc-cross-prefix = $(shell toolchain-prefix)
      cc-name = $(shell toolchain-name)
      cc-version = $(shell toolchain-version)
      cc-fullversion = $(shell toolchain-version)
      ld-version = $(shell toolchain-version)
      """;

  /** For each probe, its answer if the toolchain agrees, and if it does not. */
  private static final Map<String, String> PROBES =
      new TreeMap<>(
          Map.of(
              "cc-option as-option ld-option ar-option cc-ldoption hostcc-option rustc-option",
              "$1,$2",
              "cc-option-yn rustc-option-yn",
              "y,n",
              "cc-disable-warning",
              "-Wno-$(strip $1),",
              "try-run try-run-cached as-instr",
              "$2,$3",
              "cc-ifversion cc-if-fullversion ld-ifversion clang-ifversion gcc-ifversion",
              "$3,$4",
              "gcc-min-version clang-min-version rustc-min-version test-ge test-gt test-le test-lt",
              "y,"));

  private KbuildHelpers() {}

  static String text() {
    StringBuilder text = new StringBuilder(SPELLINGS);
    PROBES.forEach(
        (names, answers) -> {
          for (String name : names.split(" ")) {
            text.append(name + " = $(if $(shell toolchain-probe)," + answers + ")\n");
          }
        });
    return text.toString();
  }
}
