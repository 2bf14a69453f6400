package org.kbuildlint.analysis.files;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.kbuildlint.analysis.includes.Inclusions;
import org.kbuildlint.analysis.includes.ResolvedIncludes;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.Problem;

/**
 * What uses the files that get a class, other than a list of a Makefile.
 *
 * @param kinds those that get a class
 * @param wider what is known of headers and device trees, if either is among those kinds
 */
public record FileUses(
    Set<FileKind> kinds, Inclusions inclusions, NameIndex names, Optional<Wider> wider) {
  /** The ways in which headers and device trees are used. */
  public record Wider(ResolvedIncludes includes, IncludeMentions mentions, BoardStrings strings) {}

  public boolean isClassed(String path) {
    return kinds.contains(FileKind.of(path));
  }

  /** Nothing for a source or a Rust file. */
  public Optional<Wider> widerFor(String path) {
    return wider.filter(any -> path.endsWith(".h") || FileKind.isDeviceTree(path));
  }

  /** The files that pull one in. */
  public Collection<String> includersOf(String path) {
    Optional<Wider> known = widerFor(path);
    if (known.isEmpty()) {
      return inclusions.includersOf(path);
    }
    List<String> includers = known.get().includes.includersOf(path);
    return kinds.contains(FileKind.HEADER)
        ? includers
        : Stream.concat(includers.stream(), inclusions.includersOf(path).stream()).toList();
  }

  /** A directive in a file that is in use, which could not be followed and could name this one. */
  public Optional<Problem> doubtAbout(String path, Predicate<String> isInUse) {
    return Stream.concat(
            gapsFor(path, isInUse),
            widerFor(path).stream()
                .flatMap(known -> known.includes.doubtsOfNamesakes(path, isInUse)))
        .min(Comparator.naturalOrder());
  }

  /** Those of them whose names could not be worked out. */
  public Stream<Problem> gapsFor(String path, Predicate<String> isInUse) {
    return widerFor(path)
        .map(known -> known.includes.gapsFor(path, isInUse))
        .orElseGet(() -> inclusions.doubtsAbout(path, isInUse));
  }
}
