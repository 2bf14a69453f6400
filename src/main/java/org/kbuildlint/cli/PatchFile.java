package org.kbuildlint.cli;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.ParseException;
import java.util.List;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.UsageException;
import org.kbuildlint.analysis.blocks.Outlines;
import org.kbuildlint.source.Decoding;
import org.kbuildlint.source.DiskTree;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.git.Patch;

/** Finds in the tree the lines of code that a patch has added or changed. */
final class PatchFile {
  private PatchFile() {}

  /** The name {@code -} stands for standard input. */
  static Patch read(Path given, DiskTree tree) {
    boolean isInput = given.toString().equals("-");
    String name = isInput ? "standard input" : given.toString();
    Path file = Files.exists(given) ? given : tree.root().resolve(given);
    try (InputStream stream = isInput ? System.in : Files.newInputStream(file)) {
      byte[] content = stream.readNBytes(SourceTree.MAX_FILE_BYTES + 1);
      if (content.length > SourceTree.MAX_FILE_BYTES) {
        throw new UsageException(
            name + " is larger than " + (SourceTree.MAX_FILE_BYTES >> 20) + " MiB");
      }
      return Patch.parse(Decoding.text(content));
    } catch (IOException e) {
      throw new UsageException(
          name + (isInput || Files.exists(file) ? " cannot be read" : " does not exist"));
    } catch (ParseException e) {
      throw new UsageException(Location.ofLine(name, e.getErrorOffset()) + ": " + e.getMessage());
    }
  }

  static List<Location> linesOf(Patch patch, Analysis analysis) {
    SortedSet<Location> lines = new TreeSet<>();
    List<Patch.Change> changes = patch.changes();
    for (int i = 0; i < changes.size(); i++) {
      Patch.Change change = changes.get(i);
      if (!change.added().isEmpty() && Outlines.isCode(change.name())) {
        Optional<List<Location>> found = find(change, analysis);
        if (found.isEmpty() && !patch.mayUndo(i)) {
          throw new UsageException(
              "the tree lacks what the patch adds at "
                  + Location.ofLine(
                      change.name().replaceFirst("^b/", ""),
                      change.firstLine() + change.added().get(0))
                  + "; apply the patch first");
        }
        found.ifPresent(lines::addAll);
      }
    }
    return List.copyOf(lines);
  }

  /** Folders are taken off the name's start until it fits, as by {@code patch -p}. */
  private static Optional<List<Location>> find(Patch.Change change, Analysis analysis) {
    SourceTree whole = analysis.whole().tree();
    List<String> steps = List.of(change.name().split("/"));
    return IntStream.range(0, steps.size())
        .mapToObj(first -> String.join("/", steps.subList(first, steps.size())))
        .flatMap(name -> Stream.of(analysis.excerpt().inTree(name), name))
        .filter(whole::isFile)
        .flatMap(
            path ->
                change.linesIn(Patch.linesOf(whole.textOrEmpty(path))).stream()
                    .map(
                        numbers ->
                            numbers.stream()
                                .map(line -> Location.ofLine(analysis.excerpt().shown(path), line))
                                .toList()))
        .findFirst();
  }
}
