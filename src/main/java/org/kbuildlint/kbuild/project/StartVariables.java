package org.kbuildlint.kbuild.project;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.kbuildlint.kbuild.dialect.BuildTemplates;
import org.kbuildlint.kbuild.dialect.MakePaths;
import org.kbuildlint.make.Environment;
import org.kbuildlint.make.Environment.Origin;
import org.kbuildlint.make.shell.Invocation;
import org.kbuildlint.make.value.Unknowns;
import org.kbuildlint.make.value.Value;

/** The variables that make has before it reads a file. */
public final class StartVariables {

  /** Those of a recent GNU make, told not to change folders or restart itself. */
  private static final Map<String, String> MAKE_OWN =
      Map.of(
          "MAKE",
          Invocation.MAKE,
          "CURDIR",
          MakePaths.ROOT,
          "PWD",
          MakePaths.ROOT,
          "MAKE_VERSION",
          "4.3",
          "MAKELEVEL",
          "0",
          "SHELL",
          "/bin/sh",
          "MAKECMDGOALS",
          "",
          "MAKEFLAGS",
          "rR --no-print-directory",
          ".FEATURES",
          "target-specific order-only second-expansion else-if shortest-stem undefine oneshell output-sync");

  /** What a kernel's top Makefile tells a module about the kernel. */
  private static final List<String> FROM_KERNEL =
      List.of(
          "ARCH",
          "SRCARCH",
          "SUBARCH",
          "BITS",
          "UTS_MACHINE",
          "VERSION",
          "PATCHLEVEL",
          "SUBLEVEL",
          "EXTRAVERSION",
          "KERNELVERSION",
          "CROSS_COMPILE",
          "CC");

  private StartVariables() {}

  public static Environment of(Map<String, String> commandLine) {
    Environment nothing = name -> null;
    return nothing
        .with(values(MAKE_OWN), Origin.FILE)
        .with(values(commandLine), Origin.COMMAND_LINE);
  }

  public static Map<String, Value> values(Map<String, String> texts) {
    Map<String, Value> values = new HashMap<>();
    texts.forEach((name, text) -> values.put(name, Value.of(text)));
    return values;
  }

  /** What the top Makefile of a tree without Kbuild's scripts can count on. */
  static Environment ofBareTree() {
    Environment nothing = name -> null;
    return nothing.with(
        values(
            Map.of(
                "srctree", ".", "objtree", ".", "TOPDIR", MakePaths.ROOT, "KERNELRELEASE", "0.0")),
        Origin.ENVIRONMENT);
  }

  /** What a module's Makefile gets from a kernel about which nothing is known. */
  static Environment ofAnyKernel(Unknowns unknowns) {
    Map<String, Value> values =
        values(
            Map.of(
                "srctree",
                MakePaths.KERNEL,
                "objtree",
                MakePaths.KERNEL,
                "KERNEL_SRC",
                MakePaths.KERNEL,
                "KERNELRELEASE",
                unknowns.create("it depends on the kernel") + ".0"));
    FROM_KERNEL.forEach(
        name -> values.put(name, Value.of(unknowns.create(name + " depends on the kernel"))));
    return BuildTemplates.placeholders().with(values, Origin.ENVIRONMENT).ownedBy(unknowns);
  }
}
