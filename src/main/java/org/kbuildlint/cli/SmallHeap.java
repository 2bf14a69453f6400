package org.kbuildlint.cli;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.apache.commons.lang3.Strings;

/**
 * Starts the program again with a larger heap, where Java's default is too small for Linux. That
 * default is a quarter of the memory, and a jar cannot ask for more.
 */
final class SmallHeap {
  private static final long ENOUGH_BYTES = 600L << 20;
  private static final List<String> CHOICES =
      List.of("-Xmx", "-XX:MaxHeapSize", "-XX:MaxRAMPercentage", "-XX:MaxRAMFraction");

  private SmallHeap() {}

  /**
   * A shell's {@code <(command)} is such a name. Java hands a new process only three descriptors.
   */
  private static boolean namesDescriptor(String argument) {
    return Strings.CS.containsAny(argument, "/dev/fd/", "/proc/self/fd/");
  }

  /**
   * The exit status of the new process; nothing if this one is to do the work. A limit that the
   * user has chosen stands.
   */
  static OptionalInt runWithMore(String... arguments) {
    if (Runtime.getRuntime().maxMemory() >= ENOUGH_BYTES
        || Stream.of(arguments).anyMatch(SmallHeap::namesDescriptor)) {
      return OptionalInt.empty();
    }
    List<String> options = ManagementFactory.getRuntimeMXBean().getInputArguments();
    if (options.stream().anyMatch(option -> CHOICES.stream().anyMatch(option::startsWith))) {
      return OptionalInt.empty();
    }
    List<String> command =
        new ArrayList<>(
            List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
    command.addAll(options);
    command.addAll(
        List.of(
            "-XX:MaxRAMPercentage=60",
            "-XX:TieredStopAtLevel=1",
            "-cp",
            System.getProperty("java.class.path"),
            Main.class.getName()));
    command.addAll(List.of(arguments));
    try {
      Process process = new ProcessBuilder(command).inheritIO().start();
      Runtime.getRuntime().addShutdownHook(new Thread(process::destroy));
      return OptionalInt.of(process.onExit().join().exitValue());
    } catch (IOException cannotStart) {
      return OptionalInt.empty();
    }
  }
}
