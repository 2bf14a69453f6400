package org.kbuildlint.analysis.boards;

import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.kbuildlint.source.ArchPaths;
import org.kbuildlint.source.TreePaths;

/**
 * The architecture and the chips of one board. Their folders are on its search path, and so tell
 * which of a header's namesakes it gets.
 */
final class Platforms {
  private static final List<String> PREFIXES = List.of("mach-", "plat-", "arch-", "cpu-", "proc-");
  private static final Set<String> SHARED = Set.of("generic", "common", "default");

  private final String architecture;

  /** Those of which it compiles a source, as User Mode Linux does of its host's. */
  private final Set<String> borrowed = new HashSet<>();

  private final Set<String> chips = new HashSet<>();

  private final Set<String> picked;

  /**
   * @param strings the values of the board's string symbols
   * @param picked the folders that its Makefiles search by name, be they of another chip
   */
  Platforms(
      String architecture,
      Collection<String> compiled,
      Collection<String> strings,
      Set<String> picked) {
    this.picked = picked;
    this.architecture = architecture;
    chips.addAll(strings);
    for (String source : compiled.stream().filter(path -> path.startsWith("arch/")).toList()) {
      borrowed.add(ArchPaths.architectureOf(source));
      chipsOf(source).forEach(chips::add);
    }
  }

  /** Those of the files that a name may mean which the board may come to. */
  List<String> narrow(String name, List<String> files) {
    List<String> own = ownAmong(name, files);
    return own.size() == files.size()
        ? own
        : files.stream()
            .filter(
                file ->
                    own.contains(file)
                        || picked.contains(TreePaths.replaceEnd(file, "/" + name, "")))
            .toList();
  }

  private List<String> ownAmong(String name, List<String> files) {
    Predicate<String> isOwn = file -> ArchPaths.architectureOf(file).equals(architecture);
    boolean hasOwn = files.stream().anyMatch(isOwn);
    // The wrapper of a generic header comes before the architecture's exported one.
    boolean hidesGeneric =
        name.startsWith("asm/")
            && files.stream().anyMatch(isOwn.and(file -> !file.contains("/uapi/")));
    List<String> near =
        files.stream()
            .filter(
                file ->
                    !isForeign(file)
                        || !hasOwn && borrowed.contains(ArchPaths.architectureOf(file)))
            .filter(file -> !(hidesGeneric && file.contains("/asm-generic/")))
            .toList();
    List<String> kept = near.isEmpty() ? files : near;
    Predicate<String> isOfOwnChip = file -> chipsOf(file).anyMatch(chips::contains);
    return kept.stream().noneMatch(isOfOwnChip)
        ? kept
        : kept.stream().filter(isOfOwnChip.or(file -> chipsOf(file).findAny().isEmpty())).toList();
  }

  boolean isForeign(String file) {
    return ArchPaths.isForeign(file, architecture);
  }

  private static Stream<String> chipsOf(String path) {
    return Stream.of(StringUtils.split(StringUtils.substringBeforeLast(path, "/"), '/'))
        .filter(folder -> PREFIXES.stream().anyMatch(folder::startsWith))
        .map(folder -> StringUtils.substringAfter(folder, '-'))
        .filter(chip -> !SHARED.contains(chip));
  }
}
