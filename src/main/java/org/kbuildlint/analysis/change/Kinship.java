package org.kbuildlint.analysis.change;

import java.util.List;
import org.kbuildlint.analysis.UsageException;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.SourceTree;

/** Tells whether two folders hold versions of one tree. */
public final class Kinship {
  /**
   * Releases of Linux that lie fifteen years apart still share more of the smaller one's sources.
   */
  private static final double LEAST_SHARE = 0.25;

  private Kinship() {}

  /**
   * Throws {@link UsageException} if they have so few sources in common that a comparison would
   * mislead.
   */
  public static void require(SourceTree before, SourceTree after, String name) {
    List<String> sources = sourcesOf(before);
    int fewer = Math.min(sources.size(), sourcesOf(after).size());
    long shared = sources.stream().filter(after::isFile).count();
    if (shared < LEAST_SHARE * fewer) {
      Moves moves = Moves.between(before, after);
      shared = sources.stream().map(moves::targetOf).filter(after::isFile).count();
    }
    if (shared < LEAST_SHARE * fewer) {
      throw new UsageException(
          "%s is no version of this tree: they have only %d of %d sources in common"
              .formatted(name, shared, fewer));
    }
  }

  private static List<String> sourcesOf(SourceTree tree) {
    return tree.files().stream().filter(FileKind::isSource).toList();
  }
}
