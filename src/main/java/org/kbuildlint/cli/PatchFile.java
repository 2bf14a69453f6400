package org.kbuildlint.cli;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.ParseException;
import java.util.List;
import java.util.Optional;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.UsageException;
import org.kbuildlint.source.Decoding;
import org.kbuildlint.source.DiskTree;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.git.Mailbox;
import org.kbuildlint.source.git.Patch;
import org.kbuildlint.source.git.PatchSeries;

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
      Optional<String> mail = Mailbox.decode(content);
      name += mail.isPresent() ? " (decoded)" : "";
      return Patch.parse(mail.orElseGet(() -> Decoding.text(content)));
    } catch (IOException e) {
      throw new UsageException(
          name + (isInput || Files.exists(file) ? " cannot be read" : " does not exist"));
    } catch (ParseException e) {
      throw new UsageException(Location.ofLine(name, e.getErrorOffset()) + ": " + e.getMessage());
    }
  }

  static List<Location> linesOf(Patch patch, Analysis analysis) {
    PatchSeries series =
        PatchSeries.in(
            patch, analysis.whole().tree(), analysis.subtree()::inTree, FileKind::isCode);
    Optional<Location> missing = series.missingLine();
    if (missing.isPresent()) {
      throw new UsageException(
          "the tree lacks what the patch adds at " + missing.get() + "; apply the patch first");
    }
    return series.addedLines().stream().map(analysis.subtree()::shown).sorted().toList();
  }
}
