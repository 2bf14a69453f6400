package org.kbuildlint.rules.baseline;

import static org.kbuildlint.rules.baseline.StoredValues.readList;
import static org.kbuildlint.rules.baseline.StoredValues.readMap;
import static org.kbuildlint.rules.baseline.StoredValues.readText;
import static org.kbuildlint.rules.baseline.StoredValues.writeList;
import static org.kbuildlint.rules.baseline.StoredValues.writeText;
import static org.kbuildlint.rules.baseline.StoredValues.writeTexts;

import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInput;
import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.kbuildlint.rules.ProjectSettings;
import org.kbuildlint.source.TextSignature;

/**
 * The stored form of a {@link BranchHistory}. Version 2 goes on where a baseline of version 1 ends,
 * with its name, silenced faults, settings and coverage. Version 3 adds what a plain make builds.
 */
final class HistoryFormat {
  /** Raise it with any change to this layout, or to how a fingerprint or a hash is made. */
  private static final int VERSION = 3;

  private HistoryFormat() {}

  static byte[] write(BranchHistory history) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    bytes.write(VERSION);
    try (DataOutputStream out =
        new DataOutputStream(new BufferedOutputStream(new GZIPOutputStream(bytes)))) {
      writeText(out, history.projectVersion());
      writeBaseline(out, history.baseline());
      writeBaseline(out, history.latest());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  static Optional<BranchHistory> read(byte[] stored) {
    InputStream bytes = new ByteArrayInputStream(stored);
    try {
      int version = bytes.read();
      if (version < 1 || version > VERSION) {
        return Optional.empty();
      }
      // Unpacking it whole verifies its checksum before any length in it is believed.
      byte[] unpacked = new GZIPInputStream(bytes).readAllBytes();
      DataInput in = new DataInputStream(new ByteArrayInputStream(unpacked));
      String projectVersion = readText(in);
      String last = "the last analysis by release 1.0.0";
      String first = "the previous project version, or else the first analysis";
      return Optional.of(
          new BranchHistory(
              projectVersion, readBaseline(in, version, first), readBaseline(in, version, last)));
    } catch (IOException damaged) {
      return Optional.empty();
    }
  }

  private static void writeBaseline(DataOutput out, Baseline baseline) throws IOException {
    writeText(out, baseline.release());
    writeList(out, baseline.rules(), rule -> writeText(out, rule));
    writeFingerprints(out, baseline.fingerprints());
    baseline.paths().write(out);
    writeText(out, baseline.name());
    writeFingerprints(out, baseline.silenced());
    writeTexts(out, baseline.settings().values());
    writeList(out, baseline.coverage().stream().toList(), coverage -> writeCoverage(out, coverage));
    writeList(out, baseline.builds().stream().toList(), builds -> BuildsFormat.write(out, builds));
  }

  /** Version 1 has no names, so its baseline is given one. */
  private static Baseline readBaseline(DataInput in, int version, String defaultName)
      throws IOException {
    String release = readText(in);
    SortedSet<String> rules = new TreeSet<>(readList(in, () -> readText(in)));
    List<Fingerprint> prints = readFingerprints(in);
    PathSet paths = PathSet.read(in);
    if (version == 1) {
      return new Baseline(
          defaultName,
          release,
          rules,
          prints,
          List.of(),
          paths,
          ProjectSettings.NONE,
          Optional.empty(),
          Optional.empty());
    }
    String name = readText(in);
    List<Fingerprint> silenced = readFingerprints(in);
    Map<String, String> values = readMap(in, () -> readText(in));
    ProjectSettings settings = ProjectSettings.parse(key -> Optional.ofNullable(values.get(key)));
    Optional<Coverage> coverage = readList(in, () -> readCoverage(in)).stream().findFirst();
    Optional<Builds> builds =
        version == 2
            ? Optional.empty()
            : readList(in, () -> BuildsFormat.read(in)).stream().findFirst();
    return new Baseline(name, release, rules, prints, silenced, paths, settings, coverage, builds);
  }

  private static void writeCoverage(DataOutput out, Coverage coverage) throws IOException {
    writeText(out, coverage.kind());
    writeList(
        out,
        coverage.built(),
        path -> {
          writeText(out, path);
          out.writeInt(coverage.checksums().applyAsInt(path));
        });
    writeList(out, coverage.unjudged(), path -> writeText(out, path));
    writeFingerprints(out, coverage.doubts());
  }

  private static Coverage readCoverage(DataInput in) throws IOException {
    String kind = readText(in);
    Map<String, Integer> checksums = readMap(in, in::readInt);
    return new Coverage(
        kind,
        new TreeSet<>(checksums.keySet()),
        checksums::get,
        new TreeSet<>(readList(in, () -> readText(in))),
        readFingerprints(in),
        path -> false);
  }

  private static void writeFingerprints(DataOutput out, List<Fingerprint> prints)
      throws IOException {
    writeList(
        out,
        prints,
        print -> {
          writeText(out, print.rule());
          writeText(out, print.subject());
          writeText(out, print.path());
          out.writeBoolean(print.isLine());
          writeList(out, print.content().hashes(), out::writeInt);
        });
  }

  private static List<Fingerprint> readFingerprints(DataInput in) throws IOException {
    return readList(
        in,
        () ->
            new Fingerprint(
                readText(in),
                readText(in),
                readText(in),
                in.readBoolean(),
                new TextSignature(readList(in, in::readInt))));
  }
}
